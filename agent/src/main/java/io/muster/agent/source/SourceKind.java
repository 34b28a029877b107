package io.muster.agent.source;

/** The sources and their Source Identifiers, which are stored in the event log and so never change. */
public enum SourceKind {
    DPKG(1, "dpkg", "Packages in the dpkg database"),
    RPM(2, "rpm", "Packages in the rpm database"),
    APK(3, "apk", "Packages in the apk database"),
    TAGS(4, "tag files", "SWID and CoSWID tag files");

    private final int id;
    private final String label;
    private final String description;

    SourceKind(int id, String label, String description) {
        this.id = id;
        this.label = label;
        this.description = description;
    }

    public static SourceKind withId(int id) {
        for (SourceKind kind : values()) {
            if (kind.id == id) {
                return kind;
            }
        }
        throw new IllegalArgumentException("there is no source " + id);
    }

    public int id() {
        return id;
    }

    public String label() {
        return label;
    }

    public String description() {
        return description;
    }
}
