package io.kernelpool.kafka;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Gives all stores in the process one off-heap budget, instead of about 100 MB each. */
public final class BoundedRocksDb implements RocksDBConfigSetter {
  /** The key, among the Kafka settings, of the budget in bytes. */
  static final String BUDGET_CONFIG = "kernelpool.rocksdb.bytes";

  private static final long DEFAULT_BUDGET = 192L << 20;

  private record Shared(Cache cache, WriteBufferManager writeBuffers) {}

  private static final Map<Long, Shared> BY_BUDGET = new ConcurrentHashMap<>();

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    Shared shared =
        BY_BUDGET.computeIfAbsent(
            Long.valueOf(configs.getOrDefault(BUDGET_CONFIG, DEFAULT_BUDGET).toString()),
            budget -> {
              Cache cache = new LRUCache(budget, -1, false, 0.1);
              return new Shared(cache, new WriteBufferManager(budget / 2, cache));
            });
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table
        .setBlockCache(shared.cache)
        .setCacheIndexAndFilterBlocks(true)
        .setCacheIndexAndFilterBlocksWithHighPriority(true);
    // Under universal compaction, twice the usual number of runs spares most merging of old rows.
    options.setLevel0FileNumCompactionTrigger(8);
    options.setWriteBufferManager(shared.writeBuffers).setTableFormatConfig(table);
  }

  @Override
  public void close(String storeName, Options options) {
    // The cache outlives any one store.
  }
}
