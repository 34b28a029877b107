package io.muster.core.internal.software;

import io.muster.core.internal.software.SelectorIndex.Keywords;
import io.muster.schemas.Software;
import java.util.IdentityHashMap;

/** Scans software for a policy's keywords, and remembers them, since endpoints share it. For one thread. */
final class Scanner {
    /** Pieces of software and their keywords, together. */
    private static final int REMEMBERED = 400_000;

    private final SelectorIndex index;
    private final IdentityHashMap<Software, Keywords> scanned = new IdentityHashMap<>();
    private int remembered;

    Scanner(SelectorIndex index) {
        this.index = index;
    }

    Keywords keywords(Software software) {
        Keywords found = scanned.get(software);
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
