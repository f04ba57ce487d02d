package io.kernelpool.kafka.cluster;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.apache.commons.io.file.PathUtils;

/**
 * One instance's folder, locked while it runs.
 *
 * <pre>
 * instance-id                         the name it rejoins its group under
 * state/(application)/(generation)/   RocksDB; can be rebuilt from the changelogs
 * broker/                             the embedded broker's topics, if there is one
 * </pre>
 */
public final class DataDirectory implements AutoCloseable {
  private final Path root;
  private final FileChannel lock;

  public DataDirectory(Path root) {
    this.root = root;
    try {
      Files.createDirectories(root);
      lock =
          FileChannel.open(
              root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock(lock)) {
        lock.close();
        throw new KafkaFailure(
            "Another Kernelpool is using "
                + root
                + "; stop it, or give this one its own --data-dir",
            null);
      }
    } catch (IOException problem) {
      throw unusable(problem);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  public static Path brokerFolder(Path root) {
    return root.resolve("broker");
  }

  public Path brokerFolder() {
    return brokerFolder(root);
  }

  public String instanceId() {
    Path file = root.resolve("instance-id");
    try {
      if (!Files.exists(file) || Files.size(file) == 0) {
        Files.writeString(file, UUID.randomUUID().toString());
      }
      return Files.readString(file).strip();
    } catch (IOException problem) {
      throw unusable(problem);
    }
  }

  /** Stores from before a reset, or from another cluster, would look valid; they are deleted. */
  public Path state(String application, String generation) {
    Path state = root.resolve("state").resolve(application).resolve(generation);
    if (!Files.exists(state)) {
      clearState(application);
    }
    return state;
  }

  public void clearState(String application) {
    Path folder = root.resolve("state").resolve(application);
    try {
      if (Files.exists(folder)) {
        PathUtils.deleteDirectory(folder);
      }
    } catch (IOException problem) {
      throw unusable(problem);
    }
  }

  private KafkaFailure unusable(IOException problem) {
    return new KafkaFailure(
        "Can't use "
            + root
            + " as the data directory ("
            + problem.getClass().getSimpleName()
            + ": "
            + problem.getMessage()
            + ")",
        problem);
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException problem) {
      throw unusable(problem);
    }
  }
}
