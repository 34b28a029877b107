package io.muster.protocol.soh;

import io.muster.protocol.Bytes;
import java.util.List;

/** A type-value attribute of the system entry, which speaks of the machine and of the exchange itself. */
public sealed interface SystemAttribute {
    /** Type 1. The processor is 0 for x86, 6 for IA-64 and 9 for x64. */
    record MachineInventory(
            long major, long minor, long build, int servicePackMajor, int servicePackMinor, int processor)
            implements SystemAttribute {}

    /**
     * Type 2: in an SoH the client's present state, in an SoHR the verdict.
     *
     * @param state one of the constants here; RADIUS numbers the same states differently
     * @param remediationRequired the f bit
     * @param extendedState 0 no data, 1 transition, 2 infected, 3 unknown
     * @param url where the user finds help, or empty
     */
    record QuarantineState(int state, boolean remediationRequired, int extendedState, FileTime probationEnd, String url)
            implements SystemAttribute {
        public static final int NOT_RESTRICTED = 1;
        public static final int PROBATION = 2;
        public static final int RESTRICTED = 3;

        public static QuarantineState of(int state) {
            return new QuarantineState(state, false, 0, FileTime.NONE, "");
        }
    }

    /** Type 3. The version stays 1 in an envelope of version 2. */
    record PacketInfo(boolean request, int version) implements SystemAttribute {}

    /** Type 4: the agents whose entries the NAP client had to make up. */
    record SystemGeneratedIds(List<Integer> healthIds) implements SystemAttribute {
        public SystemGeneratedIds {
            healthIds = List.copyOf(healthIds);
        }
    }

    /** Type 5, without its final NUL. */
    record MachineName(Bytes name) implements SystemAttribute {}

    /** Type 6: a GUID and a FILETIME, which the response echoes. */
    record CorrelationId(Bytes id) implements SystemAttribute {
        public static final int LENGTH = 24;

        public CorrelationId {
            if (id.length() != LENGTH) {
                throw new IllegalArgumentException("A correlation ID has 24 bytes, not " + id.length());
            }
        }
    }

    /** Type 7. */
    record InstalledValidators(List<Integer> healthIds) implements SystemAttribute {
        public InstalledValidators {
            healthIds = List.copyOf(healthIds);
        }
    }

    /** Type 8. The product type is 1 for a client, 2 for a domain controller and 3 for a server. */
    record MachineInventoryEx(int reserved, int productType) implements SystemAttribute {}

    /** These attributes carry no length, so an unknown type takes all that follows it. */
    record Unknown(int type, Bytes rest) implements SystemAttribute {}
}
