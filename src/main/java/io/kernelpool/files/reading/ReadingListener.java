package io.kernelpool.files.reading;

import io.kernelpool.engine.result.Rejected;
import java.util.List;

/** What a reader has to say besides events. */
public interface ReadingListener {
  /** For a trial reading, of which a real one will tell. */
  ReadingListener DEAF =
      new ReadingListener() {
        @Override
        public void rejected(Rejected rejected) {}

        @Override
        public void notice(String message) {}
      };

  void rejected(Rejected rejected);

  /** Something that was skipped or assumed. */
  void notice(String message);

  /** How one file or hub was read, in a few lines. */
  default void summary(List<String> lines) {}

  /** How far a step of the reading has come. */
  default void progress(String step, long done, long total) {}
}
