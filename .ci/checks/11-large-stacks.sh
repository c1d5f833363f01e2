node dist/cli.cjs test/external/large-stacks.pl
