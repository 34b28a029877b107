package io.muster.agent.events;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;

import io.muster.agent.source.Evidence;
import io.muster.agent.source.SourceKind;
import io.muster.fuzz.Target;
import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireWriter;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * An event log. Its checksums are put right first, or no damage would get past them. A log that is read numbers its
 * events from 1, and reads the same after an append that a crash cut short.
 */
public final class EventLogTarget implements Target {
    private static final int FIRST_BLOCK = LogFormat.LENGTH_OFFSET + Long.BYTES;
    private static final int BLOCK_HEADER = 8;

    @Override
    public List<byte[]> seeds() {
        List<Evidence> baseline = List.of(evidence("a", "1"), evidence("b", "1"));
        List<Change> changes = EventLog.baseline(7, baseline)
                .changesTo(SourceKind.DPKG, List.of(evidence("a", "2"), evidence("c", "1")), Instant.EPOCH);
        Bytes fresh = LogFormat.newFile(7, "device", baseline);
        byte[] grown = new WireWriter()
                .bytes(fresh)
                .bytes(LogFormat.changes(changes))
                .toBytes()
                .toArray();
        ByteBuffer.wrap(grown).putLong(LogFormat.LENGTH_OFFSET, grown.length);
        return List.of(fresh.toArray(), grown);
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        byte[] file = withChecksums(input);
        Optional<LogFormat.Contents> contents =
                attempt(MalformedException.class, () -> LogFormat.read(Bytes.wrap(file)));
        if (contents.isPresent()) {
            List<Change> events = contents.get().log().eventsAfter(0);
            for (int i = 0; i < events.size(); i++) {
                same(i + 1L, events.get(i).eid());
            }
            Bytes torn = Bytes.wrap(Arrays.copyOf(file, file.length + 3));
            same(events, LogFormat.read(torn).log().eventsAfter(0));
        }
        return contents.isPresent();
    }

    private static byte[] withChecksums(byte[] input) {
        ByteBuffer file = ByteBuffer.wrap(input.clone());
        int at = FIRST_BLOCK;
        while (at + BLOCK_HEADER <= input.length) {
            int size = file.getInt(at);
            if (size < 0 || size > input.length - at - BLOCK_HEADER) {
                break;
            }
            CRC32 crc = new CRC32();
            crc.update(input, at + BLOCK_HEADER, size);
            file.putInt(at + Integer.BYTES, (int) crc.getValue());
            at += BLOCK_HEADER + size;
        }
        return file.array();
    }

    private static Evidence evidence(String name, String record) {
        return new Evidence(SourceKind.DPKG, name, 0, "muster__" + name, "", Bytes.utf8(record));
    }
}
