package io.muster.cli.simulation;

import io.muster.protocol.Bytes;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.Soh;
import io.muster.protocol.soh.SystemAttribute;
import io.muster.protocol.soh.SystemAttribute.CorrelationId;
import io.muster.protocol.soh.SystemAttribute.QuarantineState;
import io.muster.protocol.soh.SystemEntry;
import io.muster.protocol.wsh.AutomaticUpdates;
import io.muster.protocol.wsh.Product;
import io.muster.protocol.wsh.Protection;
import io.muster.protocol.wsh.SecurityUpdates;
import io.muster.protocol.wsh.Severity;
import io.muster.protocol.wsh.WshStatement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;

/** The states of a simulated Windows desktop, which reports its health and no software. */
public enum Desktop {
    HEALTHY(62),
    /** Compliant until policy enforces security updates. */
    UPDATES_MISSING(10),
    FIREWALL_OFF(8),
    SIGNATURES_OLD(9),
    AUTOMATIC_UPDATES_OFF(5),
    /** Its statement has no entry from the security health agent, so its result is unknown. */
    AGENT_STOPPED(6);

    private static final int WORKING = Product.ENABLED | Product.UP_TO_DATE;
    private static final SystemAttribute WINDOWS_7_SP1 = new SystemAttribute.MachineInventory(6, 1, 7601, 1, 0, 9);

    private final int percent;

    Desktop(int percent) {
        this.percent = percent;
    }

    public static Desktop draw(RandomGenerator random) {
        int roll = random.nextInt(100);
        for (Desktop state : values()) {
            roll -= state.percent;
            if (roll < 0) {
                return state;
            }
        }
        return HEALTHY;
    }

    /** A Statement of Health with a fresh correlation ID. */
    public Bytes statement(String machineName) {
        byte[] id = new byte[CorrelationId.LENGTH];
        ThreadLocalRandom.current().nextBytes(id);
        CorrelationId correlation = new CorrelationId(Bytes.wrap(id));
        SystemEntry system = SystemEntry.of(
                WINDOWS_7_SP1,
                QuarantineState.of(QuarantineState.NOT_RESTRICTED),
                new SystemAttribute.PacketInfo(true, 1),
                new SystemAttribute.MachineName(Bytes.utf8(machineName)),
                correlation);
        List<ReportEntry> entries = this == AGENT_STOPPED ? List.of() : List.of(health().encode());
        return new Soh(new Soh.Mode(correlation, true), system, entries).encode();
    }

    private WshStatement health() {
        boolean missing = this == UPDATES_MISSING;
        return new WshStatement(
                1,
                WshStatement.VISTA_SP1,
                product("Windows Firewall", Product.MICROSOFT | (this == FIREWALL_OFF ? 0 : WORKING)),
                product("Simulated Antivirus", this == SIGNATURES_OLD ? Product.ENABLED : WORKING),
                product("Windows Defender", Product.MICROSOFT | WORKING),
                this == AUTOMATIC_UPDATES_OFF ? AutomaticUpdates.DISABLED : AutomaticUpdates.INSTALL,
                new SecurityUpdates.Scanned(
                        missing,
                        Duration.ofHours(3),
                        "",
                        SecurityUpdates.Scanned.WINDOWS_UPDATE | (missing ? Severity.CRITICAL.flag() : 0)),
                List.of());
    }

    private static Protection product(String name, int status) {
        return Protection.Products.of(new Product(name, status));
    }
}
