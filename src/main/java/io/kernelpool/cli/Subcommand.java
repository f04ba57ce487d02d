package io.kernelpool.cli;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** What every command gets from picocli. */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private @Nullable Main main;
  @Spec private @Nullable CommandSpec spec;

  final Terminal terminal() {
    return requireNonNull(main).terminal();
  }

  final CommandSpec spec() {
    return requireNonNull(spec);
  }
}
