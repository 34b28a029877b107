package io.muster.agent.events;

import io.muster.agent.source.Evidence;
import io.muster.agent.source.SourceKind;
import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.swima.Action;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/**
 * The bytes of the event log, version 1. Numbers are big-endian; text and records follow a 4-byte length.
 *
 * <pre>
 * file     = "MUSTERLG" version:4 length:8 block...        (length: of the file, up to its last whole commit)
 * block    = size:4 crc32:4 (baseline | changes)           (the first block is the baseline)
 * baseline = epoch:4 device evidence...
 * changes  = (eid:4 seconds:8 action:1 record-id:4 evidence)...
 * evidence = source:1 data-model:1 instance software-id locator record
 * </pre>
 */
final class LogFormat {
    static final int LENGTH_OFFSET = 12;

    private static final Bytes MAGIC = Bytes.utf8("MUSTERLG");
    private static final int VERSION = 1;
    private static final int HEADER_LENGTH = 20;
    private static final List<Action> ACTIONS = List.of(Action.CREATION, Action.DELETION, Action.ALTERATION);

    private LogFormat() {}

    /** A log as read, with the device it was written on and the number of bytes that hold it. */
    record Contents(EventLog log, String device, long length) {}

    static Bytes newFile(long epoch, String device, List<Evidence> baseline) {
        WireWriter body = new WireWriter().u32(epoch);
        write(body, Bytes.utf8(device));
        baseline.forEach(evidence -> write(body, evidence));
        Bytes block = block(body.toBytes());
        return new WireWriter()
                .bytes(MAGIC)
                .u32(VERSION)
                .i64((long) HEADER_LENGTH + block.length())
                .bytes(block)
                .toBytes();
    }

    static Bytes changes(List<Change> changes) {
        WireWriter body = new WireWriter();
        for (Change change : changes) {
            body.u32(change.eid())
                    .i64(change.time().getEpochSecond())
                    .u8(ACTIONS.indexOf(change.action()) + 1)
                    .u32(change.installed().recordId());
            write(body, change.installed().evidence());
        }
        return block(body.toBytes());
    }

    /** Ignores bytes past the committed length: they are an append that a crash cut short, which no server saw. */
    static Contents read(Bytes file) {
        WireReader in = new WireReader(file);
        if (!in.bytes(MAGIC.length(), "magic").equals(MAGIC) || in.u32("version") != VERSION) {
            throw new MalformedException(0, "not an event log of version " + VERSION);
        }
        long length = in.i64("length");
        WireReader blocks = in.nested(length - HEADER_LENGTH, "the committed part");

        WireReader first = nextBlock(blocks);
        long epoch = first.u32("epoch");
        String device = text(first);
        List<Evidence> baseline = new ArrayList<>();
        while (first.hasRemaining()) {
            baseline.add(evidence(first));
        }
        List<Change> changes = new ArrayList<>();
        while (blocks.hasRemaining()) {
            WireReader block = nextBlock(blocks);
            while (block.hasRemaining()) {
                changes.add(change(block, changes.size() + 1L));
            }
        }
        return new Contents(EventLog.baseline(epoch, baseline).with(changes), device, length);
    }

    private static Change change(WireReader in, long expectedEid) {
        int start = in.offset();
        long eid = in.u32("EID");
        if (eid != expectedEid) {
            throw new MalformedException(start, "EID " + eid + " stands in place of " + expectedEid);
        }
        Instant time = time(in);
        int action = in.u8("action");
        if (action < 1 || action > ACTIONS.size()) {
            throw new MalformedException(in.offset() - 1, "there is no action " + action);
        }
        return new Change(eid, time, ACTIONS.get(action - 1), new InstalledRecord(in.u32("record ID"), evidence(in)));
    }

    private static Instant time(WireReader in) {
        try {
            return Instant.ofEpochSecond(in.i64("time"));
        } catch (DateTimeException e) {
            throw new MalformedException(in.offset() - Long.BYTES, "the time is out of range");
        }
    }

    private static SourceKind source(WireReader in) {
        int id = in.u8("source");
        try {
            return SourceKind.withId(id);
        } catch (IllegalArgumentException e) {
            throw new MalformedException(in.offset() - 1, "there is no source " + id);
        }
    }

    private static Bytes block(Bytes body) {
        return new WireWriter().u32(body.length()).u32(crc(body)).bytes(body).toBytes();
    }

    private static WireReader nextBlock(WireReader in) {
        int start = in.offset();
        long size = in.u32("block size");
        long crc = in.u32("checksum");
        Bytes body = in.bytes(size, "block");
        if (crc(body) != crc) {
            throw new MalformedException(start, "wrong checksum");
        }
        return new WireReader(body, in.offset() - body.length());
    }

    private static long crc(Bytes bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes.asBuffer());
        return crc.getValue();
    }

    private static void write(WireWriter out, Evidence evidence) {
        out.u8(evidence.source().id()).u8(evidence.dataModelType());
        write(out, Bytes.utf8(evidence.instance()));
        write(out, Bytes.utf8(evidence.softwareId()));
        write(out, Bytes.utf8(evidence.locator()));
        write(out, evidence.record());
    }

    private static void write(WireWriter out, Bytes bytes) {
        out.u32(bytes.length()).bytes(bytes);
    }

    private static Evidence evidence(WireReader in) {
        SourceKind source = source(in);
        int dataModelType = in.u8("data model");
        // The record is copied so that it does not keep the whole file in memory.
        return new Evidence(
                source,
                text(in),
                dataModelType,
                text(in),
                text(in),
                Bytes.wrap(sized(in).toArray()));
    }

    private static String text(WireReader in) {
        return sized(in).toUtf8();
    }

    private static Bytes sized(WireReader in) {
        return in.bytes(in.u32("length"), "field");
    }
}
