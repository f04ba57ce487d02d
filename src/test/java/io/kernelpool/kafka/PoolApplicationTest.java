package io.kernelpool.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;
import org.junit.jupiter.api.Test;

class PoolApplicationTest {
  @Test
  void aCommitThatMeetsItsTransactionsTimeoutIsDoneAgainAndOtherFailuresStop() throws Exception {
    String handler = "org.apache.kafka.clients.producer.internals.TransactionManager$EndTxnHandler";
    KafkaException unhandled = new KafkaException("Unhandled error in EndTxnResponse");
    unhandled.setStackTrace(
        new StackTraceElement[] {
          new StackTraceElement(Class.forName(handler).getName(), "handleResponse", null, 0)
        });
    assertThat(PoolApplication.passes(unhandled)).isTrue();
    assertThat(PoolApplication.passes(new InvalidTxnStateException("aborted"))).isTrue();
    assertThat(PoolApplication.passes(new KafkaException("from elsewhere"))).isFalse();
    assertThat(PoolApplication.passes(new TransactionalIdAuthorizationException("no"))).isFalse();
  }
}
