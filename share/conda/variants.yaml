# What conda-forge's own pinning would give. rattler-build reads this file beside the recipe.
python: ["3.13"]
c_compiler:
  - if: osx
    then: clang
    else: gcc
cxx_compiler:
  - if: osx
    then: clangxx
    else: gxx
c_compiler_version:
  - if: osx
    then: "20"
    else: "15"
cxx_compiler_version:
  - if: osx
    then: "20"
    else: "15"
c_stdlib:
  - if: osx
    then: macosx_deployment_target
    else: sysroot
c_stdlib_version:
  - if: osx
    then: "13.3"
    else: "2.28"
