package io.kernelpool.app.delivery;

import io.kernelpool.wire.Published;
import java.io.IOException;

/**
 * An alert on its way out.
 *
 * @param json the whole record
 * @param writtenAt its Kafka timestamp
 */
record OutgoingAlert(
    Published.AlertRecord alert,
    byte[] json,
    boolean statesSeverity,
    int partition,
    long writtenAt) {
  static OutgoingAlert of(byte[] json, int partition, long writtenAt) throws IOException {
    boolean statesSeverity = !Published.JSON.readTree(json).path("severity").asText("").isEmpty();
    return new OutgoingAlert(
        Published.AlertRecord.parse(json), json, statesSeverity, partition, writtenAt);
  }
}
