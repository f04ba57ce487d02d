package io.kernelpool.app.delivery;

/** Where alerts go. One thread uses it. */
public abstract sealed class Destination permits Webhook, Alertmanager {
  /** Names it in logs, in metrics and in its consumer group. */
  public abstract String name();

  boolean wants(OutgoingAlert outgoing) {
    return outgoing.alert().callsForAction();
  }

  abstract void deliver(OutgoingAlert outgoing) throws Undelivered;

  /** An alert that it kept refusing is given up. */
  void setAside(OutgoingAlert refused) {}

  /** Whether it must {@link #recall} a partition's delivered alerts before it gets new ones. */
  boolean needsHistory() {
    return false;
  }

  void recall(OutgoingAlert delivered) {}

  /** Another instance takes over a partition. */
  void release(int partition) {}

  /** Called often, once all history has been recalled. Returns whether it sent anything. */
  boolean tend() throws Undelivered {
    return false;
  }
}
