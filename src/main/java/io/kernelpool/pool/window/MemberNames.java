package io.kernelpool.pool.window;

import com.github.benmanes.caffeine.cache.Interner;
import java.util.List;

/**
 * Lists of members' names. Windows are most of the heap, so their rounds share one copy of each.
 */
public final class MemberNames {
  private static final Interner<List<String>> LISTS = Interner.newWeakInterner();

  /** Most calls ask for the same list as the last, which spares them the interner's upkeep. */
  private static volatile List<String> last = List.of();

  private MemberNames() {}

  /** The one copy of a list of names, which is found equal to itself at a glance. */
  public static List<String> shared(List<String> names) {
    List<String> known = last;
    if (!known.equals(names)) {
      known = LISTS.intern(List.copyOf(names));
      last = known;
    }
    return known;
  }
}
