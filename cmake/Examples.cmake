# The example studies, and the workflows that need no descriptors. They are laid out in the build folder as they are installed.
set(share ${PROJECT_BINARY_DIR}/share/diffquant)
set(workflows ${PROJECT_SOURCE_DIR}/workflows)

foreach(name IN ITEMS shell/label_free.sh snakemake/Snakefile snakemake/example.tsv)
  configure_file(${workflows}/${name} ${share}/workflows/${name} COPYONLY)
endforeach()

add_custom_command(OUTPUT ${share}/example/label-free/design.tsv ${share}/example/isobaric/design.tsv ${share}/example/tutorial/design.tsv
  COMMAND simulate_study ${share}/example/label-free files=study.consensusXML,sets.gmt proteins=400 replicates=4
  COMMAND simulate_study ${share}/example/isobaric files=study.consensusXML,sets.gmt proteins=150 replicates=4 plexes=3 references=2
  # The same settings as in workflows/quickstart.sh.
  COMMAND simulate_study ${share}/example/tutorial files=peptides.txt,sets.gmt
    readable=1 proteins=1500 replicates=6 batches=2 batch_sd=0.3 run_order=1 on_off=20 contaminants=8 missing_share=0.04 detection_limit=20.3
  DEPENDS simulate_study VERBATIM)
configure_file(share/example.md ${share}/example/README.md COPYONLY)

add_custom_target(examples ALL DEPENDS ${share}/example/label-free/design.tsv)
