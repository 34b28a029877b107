package io.muster.agent.health;

import io.muster.protocol.wsh.AutomaticUpdates;
import java.io.IOException;

/** Knows the two update classes of a machine. */
interface PackageManager {
    AutomaticUpdates automaticUpdates() throws IOException;

    /** By what the machine has already fetched: the agent never goes to a repository itself. */
    PendingUpdates pendingUpdates() throws IOException;
}
