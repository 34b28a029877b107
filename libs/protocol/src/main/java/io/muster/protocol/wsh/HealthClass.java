package io.muster.protocol.wsh;

import java.util.Arrays;
import java.util.Optional;

/** The five health classes of [MS-WSH] section 2.2.7, in the order in which they travel. */
public enum HealthClass {
    FIREWALL(0, "firewall", "firewall"),
    ANTIVIRUS(1, "antivirus", "antivirus"),
    ANTISPYWARE(2, "antispyware", "antispyware"),
    AUTOMATIC_UPDATES(3, "automaticUpdates", "automatic updates"),
    SECURITY_UPDATES(4, "securityUpdates", "security updates");

    private final int id;
    private final String key;
    private final String words;

    HealthClass(int id, String key, String words) {
        this.id = id;
        this.key = key;
        this.words = words;
    }

    public static Optional<HealthClass> of(int id) {
        return Arrays.stream(values()).filter(value -> value.id == id).findFirst();
    }

    public int id() {
        return id;
    }

    /** The class's name in policy and in findings. */
    public String key() {
        return key;
    }

    /** The class's name in a sentence. */
    public String words() {
        return words;
    }
}
