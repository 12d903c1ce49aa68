# All that DiffQuant needs without OpenMS: to build the programs, to install the Python module with pip, and to run the tests.
name: diffquant
channels:
  - conda-forge
dependencies:
  - c-compiler >=1.9,<3
  - cxx-compiler >=1.9,<3
  - cmake >=3.25,<5
  - ninja >=1.11,<2
  - pkg-config >=0.29,<1
  - nodejs >=20 # its npm fetches Vega for the report
  # The library
  - eigen >=3.4,<6
  - fast_float >=6,<9
  - fmt >=9,<13
  - icu >=72
  - libboost-devel >=1.82,<2
  - libzip >=1.7,<2
  - nlohmann_json >=3.11,<4
  - pcre2 >=10.42,<11
  - snappy >=1.1,<2
  - xerces-c >=3.2,<4
  - zlib >=1.2,<2
  - zstd >=1.5,<2
  # The Python module
  - python >=3.11,<3.14
  - nanobind >=2.4,<3
  - pandas >=1.5,<4
  - pip >=23
  - scikit-build-core >=0.10,<2
  # The tests
  - gmock >=1.12,<2
  - gtest >=1.12,<2
  - openpyxl >=3,<4
  - pytest >=7,<10
  - rapidcheck >=2023
variables:
  # pip then builds with the packages above, and fetches none. It reads this switch inverted.
  PIP_NO_BUILD_ISOLATION: "0"
