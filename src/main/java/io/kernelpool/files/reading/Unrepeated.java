package io.kernelpool.files.reading;

import io.kernelpool.engine.result.Rejected;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A large table is read more than once, but each notice is given once. */
public record Unrepeated(ReadingListener next, Set<String> given) implements ReadingListener {
  public Unrepeated(ReadingListener next) {
    this(next, new HashSet<>());
  }

  @Override
  public void rejected(Rejected rejected) {
    next.rejected(rejected);
  }

  @Override
  public void notice(String message) {
    if (given.add(message)) {
      next.notice(message);
    }
  }

  @Override
  public void summary(List<String> lines) {
    next.summary(lines);
  }

  @Override
  public void progress(String step, long done, long total) {
    next.progress(step, done, total);
  }
}
