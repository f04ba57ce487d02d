package io.kernelpool.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Writes the shell's completion script to the file that is named. The build runs it. */
public final class Completion {
  private Completion() {}

  public static void main(String[] arguments) throws IOException {
    Path file = Path.of(arguments[0]).toAbsolutePath();
    Files.createDirectories(file.getParent());
    Files.writeString(file, AutoComplete.bash("kernelpool", Main.allCommands()));
  }
}
