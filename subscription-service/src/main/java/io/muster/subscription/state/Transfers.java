package io.muster.subscription.state;

import io.muster.schemas.Part;
import io.muster.schemas.Parts;
import io.muster.schemas.internal.OpenTransfer;
import io.muster.schemas.internal.OpenTransfers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** Joins {@link Parts}. They wait in the store, since a transaction may commit between two of them. */
public final class Transfers {
    /** Longer than a producer keeps trying. By the records' own clock, so that a slow task drops nothing. */
    private static final Duration ABANDONED_AFTER = Duration.ofMinutes(10);

    private static final int MAX_PARTS = Parts.MAX_JOINED / Parts.MAX_WHOLE + 2;
    private static final int MAX_ID = 100;

    private final TypedStore<Part> parts;
    private final TypedStore<OpenTransfers> index;
    private final Map<String, OpenTransfer> open = new LinkedHashMap<>();

    public Transfers(KeyValueStore<Bytes, byte[]> store) {
        parts = new TypedStore<>(store, TypedStore.Kind.PART, Part.class);
        index = new TypedStore<>(store, TypedStore.Kind.TRANSFERS, OpenTransfers.class);
        index.get("").ifPresent(saved -> saved.getTransfers().forEach(one -> open.put(one.getTransfer(), one)));
    }

    /** Drops the parts of transfers whose senders have given up by the time of this record. */
    public void dropAbandoned(Instant time) {
        for (OpenTransfer transfer : List.copyOf(open.values())) {
            if (transfer.getLastSeen().plus(ABANDONED_AFTER).isBefore(time)) {
                close(transfer);
            }
        }
    }

    /** The whole value, if this part completes it. */
    public Optional<byte[]> add(Part part, Instant time) {
        String id = part.getTransfer();
        if (part.getCount() > MAX_PARTS || id.length() > MAX_ID) {
            throw new SerializationException("A transfer has at most " + MAX_PARTS + " parts and a short ID");
        }
        OpenTransfer transfer = open.getOrDefault(id, new OpenTransfer(id, 0, time));
        if (part.getIndex() != transfer.getReceived()) {
            throw new SerializationException(
                    "Part " + part.getIndex() + " came where part " + transfer.getReceived() + " was due");
        }
        if (part.getIndex() + 1 < part.getCount()) {
            parts.put(id, part.getIndex(), part);
            open.put(id, new OpenTransfer(id, part.getIndex() + 1, time));
            save();
            return Optional.empty();
        }
        List<Part> all = new ArrayList<>();
        for (int number = 0; number < part.getIndex(); number++) {
            all.add(parts.get(id, number).orElseThrow());
        }
        all.add(part);
        close(transfer);
        return Optional.of(Parts.join(all));
    }

    private void close(OpenTransfer transfer) {
        for (int number = 0; number < transfer.getReceived(); number++) {
            parts.delete(transfer.getTransfer(), number);
        }
        open.remove(transfer.getTransfer());
        save();
    }

    private void save() {
        if (open.isEmpty()) {
            index.delete("");
        } else {
            index.put("", new OpenTransfers(List.copyOf(open.values())));
        }
    }
}
