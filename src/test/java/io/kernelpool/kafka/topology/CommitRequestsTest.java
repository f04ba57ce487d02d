package io.kernelpool.kafka.topology;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;

class CommitRequestsTest {
  private final MockProcessorContext<Void, Void> context = new MockProcessorContext<>();

  @Test
  void workIsCommittedOnceOnTheNextBeat() {
    CommitRequests commits = new CommitRequests(context, () -> true);
    context.setCurrentSystemTimeMs(1000 * CommitRequests.BEAT_MILLIS - 7);
    commits.afterWork();
    commits.afterWork();
    assertThat(context.scheduledPunctuators()).hasSize(1);
    MockProcessorContext.CapturedPunctuator beat = context.scheduledPunctuators().get(0);
    assertThat(beat.getInterval()).hasMillis(7);
    assertThat(context.committed()).isFalse();

    beat.getPunctuator().punctuate(0);
    assertThat(context.committed()).isTrue();
    assertThat(beat.cancelled()).isTrue();
    commits.afterWork();
    assertThat(context.scheduledPunctuators()).hasSize(2);
  }

  @Test
  void inABacklogNothingIsAskedFor() {
    new CommitRequests(context, () -> false).afterWork();
    assertThat(context.scheduledPunctuators()).isEmpty();
  }
}
