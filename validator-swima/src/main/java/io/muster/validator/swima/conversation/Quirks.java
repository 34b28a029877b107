package io.muster.validator.swima.conversation;

import io.muster.core.internal.inventory.Inventory;
import io.muster.protocol.swima.EventsResponse;
import java.util.regex.Pattern;

/** Where strongSwan's collector departs from RFC 8412 in ways that change what is worth asking, or safe to ask. */
final class Quirks {
    /** With a Last EID of 1, what it reports for ever when it has no event database. */
    private static final long FIXED_EPOCH = 0x11223344L;

    private static final Pattern INERT = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.,:/@%+=~-]*");

    private Quirks() {}

    /** Asking such a collector for events only earns an error and a second inventory. */
    static boolean keepsNoEvents(Inventory inventory) {
        return inventory
                        .header()
                        .filter(header -> header.getEpoch() == FIXED_EPOCH && header.getLastEid() == 1)
                        .isPresent()
                && inventory.countWithRecordId(0) == inventory.records().size();
    }

    /** The collector that repeats record ID 0 is also the one that cannot give events with their records. */
    static boolean repeatsRecordIds(Inventory inventory) {
        return inventory.countWithRecordId(0) > 1;
    }

    /** Its first EID holds all that was installed before its log began, so a whole log is as good as an inventory. */
    static boolean beginsWithInventory(EventsResponse response) {
        return !response.isPartial()
                && response.events().stream().filter(event -> event.eid() == 1).count() > 1;
    }

    /** It hands targets to a shell, unquoted. */
    static boolean isSafeTarget(String softwareId) {
        return INERT.matcher(softwareId).matches();
    }
}
