package io.kernelpool.engine;

import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Lists;
import io.kernelpool.state.ForecastRef;
import io.kernelpool.state.Table;
import java.util.List;

/** The distributions of open rounds, and of rounds that can still be corrected. */
final class Distributions {
  private final Table<Long, Distribution> ownEntries;

  Distributions(Table<Long, Distribution> ownEntries) {
    this.ownEntries = ownEntries;
  }

  void put(ForecastRef place, Distribution distribution) {
    if (place.hasOwnEntry()) {
      ownEntries.put(place.serial(), distribution);
    }
  }

  Distribution get(ForecastRef place) {
    Distribution inline = place.inline();
    return inline != null ? inline : ownEntries.require(place.serial());
  }

  List<Distribution> get(List<ForecastRef> places) {
    return Lists.map(places, this::get);
  }

  /** Says that it is unlikely to be read again. */
  void release(ForecastRef place) {
    if (place.hasOwnEntry()) {
      ownEntries.release(place.serial());
    }
  }

  void delete(ForecastRef place) {
    if (place.hasOwnEntry()) {
      ownEntries.delete(place.serial());
    }
  }
}
