package io.muster.protocol.tag;

/** The four types of tag (RFC 9393 section 1.1). */
public enum TagKind {
    /** Installed software. */
    PRIMARY,
    /** An installed patch; its version is the patch's own. */
    PATCH,
    /** More facts about another tag, not an installation of its own. */
    SUPPLEMENTAL,
    /** Installation media: software that could be installed. */
    CORPUS;

    /** A tag may set several flags; RFC 9393 section 3 ranks them. */
    static TagKind of(boolean supplemental, boolean corpus, boolean patch) {
        if (supplemental) {
            return SUPPLEMENTAL;
        }
        if (corpus) {
            return CORPUS;
        }
        return patch ? PATCH : PRIMARY;
    }
}
