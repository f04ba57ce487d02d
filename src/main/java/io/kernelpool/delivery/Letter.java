package io.kernelpool.delivery;

import io.kernelpool.wire.Published;
import java.io.IOException;

/**
 * An alert on its way out.
 *
 * @param json the whole record
 * @param writtenAt its Kafka timestamp
 */
record Letter(
    Published.Notice alert, byte[] json, boolean statesSeverity, int partition, long writtenAt) {
  static Letter of(byte[] json, int partition, long writtenAt) throws IOException {
    boolean statesSeverity = !Published.JSON.readTree(json).path("severity").asText("").isEmpty();
    return new Letter(Published.Notice.parse(json), json, statesSeverity, partition, writtenAt);
  }
}
