package io.kernelpool.core.warning;

import java.util.Locale;

/** The kinds of trouble that an operator is told of. Each has a row in the runbook. */
public enum Warning {
  /** The check at start found something that does not stop the service. */
  CLUSTER_SETUP,
  /** Retention removed input that had not been processed. */
  INPUT_LOST,
  /** Offsets can't be read, so {@code grace} can't run out. */
  BACKLOG_UNKNOWN,
  /** Input is waiting and no offset moves. */
  STALLED,
  /** A transaction that no coordinator will end holds up a topic's readers. */
  HANGING_TRANSACTION,
  /** A stream thread was replaced after trouble with Kafka. */
  PROCESSING_RESTARTED,
  REGISTRY,
  /** The commands topic can't be read, or holds a record that is no command. */
  COMMANDS,
  /** A series' scoring rule changed, so its windows were dropped. */
  RULE_CHANGED,
  /** A calendar has run out, or a basket can have no price. */
  PRICE_SETUP,
  /** The engine failed on a series. */
  SERIES_FAILED,
  /** A result was too large for its topic. */
  RESULT_TOO_LARGE,
  /** The webhook or Alertmanager does not take alerts, which wait. */
  DELIVERY,
  /** A destination kept refusing an alert, which was given up. */
  ALERT_SET_ASIDE,
  /** Kafka did not take events that were posted. */
  POST_FAILED,
  /** The result topics can't be read, or hold a record that is no result. */
  RESULTS_UNREADABLE;

  /** The metric's label. */
  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
