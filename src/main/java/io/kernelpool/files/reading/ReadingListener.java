package io.kernelpool.files.reading;

import io.kernelpool.engine.result.Rejected;
import java.util.List;

/** What a reader has to say besides events. */
public interface ReadingListener {
  void rejected(Rejected rejected);

  /** Something that was skipped or assumed. */
  void notice(String message);

  /** How one file or hub was read, in a few lines. */
  default void summary(List<String> lines) {}

  /** How far a step of the reading has come. */
  default void progress(String step, long done, long total) {}
}
