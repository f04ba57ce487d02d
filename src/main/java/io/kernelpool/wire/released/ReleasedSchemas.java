package io.kernelpool.wire.released;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.message.SchemaStore;
import org.jspecify.annotations.Nullable;

/** One release's folder under {@code schemas/released}. A schema is parsed when first needed. */
public enum ReleasedSchemas {
  ONE,
  TWO,
  THREE;

  /** What results are written with, in this release and in every later one. */
  public static final ReleasedSchemas DEFAULT = TWO;

  private static final List<String> RECORDS =
      List.of("Forecast", "Outcome", "Rate", "Pooled", "Weights", "Scores", "Alert", "Rejected");

  private static final Map<String, Schema> BY_FILE = new ConcurrentHashMap<>();

  /** By the release's number. */
  public static Optional<ReleasedSchemas> of(int release) {
    return Arrays.stream(values()).filter(each -> each.number() == release).findFirst();
  }

  /** Finds a released schema by its fingerprint, where another store does not. */
  public static SchemaStore after(@Nullable SchemaStore first) {
    return new Store(first);
  }

  public int number() {
    return switch (this) {
      case ONE -> 1;
      case TWO -> 2;
      case THREE -> 3;
    };
  }

  /** By the record's simple name. */
  public Schema schema(String record) {
    return BY_FILE.computeIfAbsent(
        number() + "/" + record.toLowerCase(Locale.ROOT) + ".avsc", ReleasedSchemas::parse);
  }

  private static Schema parse(String file) {
    try (InputStream text = ReleasedSchemas.class.getResourceAsStream(file)) {
      return new Schema.Parser().parse(requireNonNull(text, file));
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private record Store(@Nullable SchemaStore first) implements SchemaStore {
    @Override
    public @Nullable Schema findByFingerprint(long fingerprint) {
      Schema found = first == null ? null : first.findByFingerprint(fingerprint);
      return found != null ? found : All.CACHE.findByFingerprint(fingerprint);
    }
  }

  private static final class All {
    static final SchemaStore.Cache CACHE = new SchemaStore.Cache();

    static {
      for (ReleasedSchemas release : values()) {
        RECORDS.forEach(record -> CACHE.addSchema(release.schema(record)));
      }
    }
  }
}
