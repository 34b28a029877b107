package io.muster.subscription.stream;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.IndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Gives the stores of all tasks one allowance of native memory. Left alone, each may take about 100 MB. */
public final class BoundedMemoryRocksDbConfig implements RocksDBConfigSetter {
    private static final int SHARD_BITS = 2;
    private static final double INDEX_SHARE = 0.25;
    private static final Cache CACHE = new LRUCache(96L << 20, SHARD_BITS, false, INDEX_SHARE);
    private static final WriteBufferManager WRITE_BUFFERS = new WriteBufferManager(48L << 20, CACHE);

    @Override
    public void setConfig(String store, Options options, Map<String, Object> configs) {
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        table.setBlockCache(CACHE);
        table.setCacheIndexAndFilterBlocks(true);
        // A large file's whole index would not stay in the cache, and each lookup would read it again.
        table.setIndexType(IndexType.kTwoLevelIndexSearch);
        table.setPartitionFilters(true);
        table.setPinTopLevelIndexAndFilter(true);
        table.setCacheIndexAndFilterBlocksWithHighPriority(true);
        options.setTableFormatConfig(table);
        options.setWriteBufferManager(WRITE_BUFFERS);
        // TypedStore has compressed what is large, and every compaction would try again.
        options.setCompressionType(CompressionType.NO_COMPRESSION);
    }

    /** The cache and the buffers outlive every store. */
    @Override
    public void close(String store, Options options) {}
}
