# The six programs and the Python module as one conda package, from this checkout. docs/install.md has the commands.
context:
  version: 1.4.0 # that of CMakeLists.txt; the test below compares them

package:
  name: diffquant
  version: ${{ version }}

source:
  path: ../..

build:
  script:
    env: # The build inherits no variable, and behind an institute's proxy npm needs these.
      NODE_EXTRA_CA_CERTS: ${{ env.get("NODE_EXTRA_CA_CERTS", default="") }}
      npm_config_https_proxy: ${{ env.get("HTTPS_PROXY", default="") }}
    content:
      # pip compiles the library and the module. The programs are then linked in the same folder.
      - export CMAKE_BUILD_PARALLEL_LEVEL=$CPU_COUNT
      - $PYTHON -m pip install . --no-deps --no-build-isolation -v -C build-dir=build -C cmake.define.DIFFQUANT_VEGA=npm
      - cmake --build build
      - cmake --install build --prefix $PREFIX --component Unspecified --strip
      # The static C++ library would tie its users to this compiler.
      - rm -r $PREFIX/include/DiffQuant $PREFIX/lib/diffquant $PREFIX/lib/cmake/DiffQuant

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake >=3.25
    - ninja
    - nodejs >=20
    - pkg-config
  host:
    - eigen
    - fast_float
    - fmt
    - icu
    - libboost-devel
    - libzip
    - nanobind
    - nlohmann_json
    - pcre2
    - pip
    - python
    - scikit-build-core
    - snappy
    - xerces-c
    - zlib
    - zstd
    - if: osx
      then: llvm-openmp
      else: libgomp
  run:
    - pandas >=1.5
    - python
  ignore_run_exports:
    from_package:
      - libboost-devel # only its headers are used

tests:
  - script:
      - PrecisionQuant --help 2>&1 | grep "Version. ${{ version }}"
      - example=$PREFIX/share/diffquant/example/label-free
      - PrecisionQuant -in $example/study.consensusXML -design $example/design.tsv -out_csv results.csv -out_report report.html
  - python:
      imports:
        - diffquant

about:
  summary: Finds the proteins that changed in label-free and isobaric studies
  license: BSD-3-Clause
  license_file: LICENSE
