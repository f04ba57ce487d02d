package io.kernelpool.wire;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.FALSE_ALARMS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.Panels;
import io.kernelpool.wire.json.ResultRecords;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.junit.jupiter.api.Test;

class QuickDatumWriterTest {
  @Test
  void everyResultGetsTheBytesThatAvrosOwnWriterGivesIt() throws IOException {
    List<Result> results =
        Bench.replay(
                PoolSettings.builder()
                    .set(SCHEMES, List.of("all"))
                    .set(MIN_HISTORY, 3)
                    .set(FALSE_ALARMS, 30.0)
                    .set(RESOLUTION, 8),
                Panels.messy(Events.SERIES, 40, 1))
            .results();
    assertThat(results).extracting(Result::kind).contains(ResultKind.values());
    for (Result result : results) {
      SpecificRecordBase record = (SpecificRecordBase) ResultRecords.of(result);
      assertThat(bytes(new QuickDatumWriter(record.getSchema(), record.getSpecificData()), record))
          .isEqualTo(
              bytes(
                  new SpecificDatumWriter<>(record.getSchema(), record.getSpecificData()), record));
    }
  }

  private static byte[] bytes(SpecificDatumWriter<IndexedRecord> writer, IndexedRecord record)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    writer.write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }
}
