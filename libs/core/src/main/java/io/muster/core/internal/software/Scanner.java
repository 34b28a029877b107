package io.muster.core.internal.software;

import io.muster.core.internal.software.SelectorIndex.Landmarks;
import io.muster.schemas.Software;
import java.util.IdentityHashMap;

/** Scans software for a policy's landmarks, and remembers them, since endpoints share it. For one thread. */
final class Scanner {
    /** Pieces of software and their landmarks, together. */
    private static final int REMEMBERED = 400_000;

    private final SelectorIndex index;
    private final IdentityHashMap<Software, Landmarks> scanned = new IdentityHashMap<>();
    private int remembered;

    Scanner(SelectorIndex index) {
        this.index = index;
    }

    Landmarks landmarks(Software software) {
        Landmarks found = scanned.get(software);
        if (found == null) {
            if (remembered > REMEMBERED) {
                scanned.clear();
                remembered = 0;
            }
            found = index.scan(software);
            scanned.put(software, found);
            remembered += 1 + found.inName().size() + found.inIdentifier().size();
        }
        return found;
    }
}
