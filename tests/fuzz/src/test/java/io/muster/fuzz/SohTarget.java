package io.muster.fuzz;

import static io.muster.fuzz.Checks.arrays;
import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.require;
import static io.muster.fuzz.Checks.same;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.Soh;
import io.muster.protocol.soh.SystemAttribute;
import io.muster.protocol.soh.SystemEntry;
import io.muster.protocol.wsh.AutomaticUpdates;
import io.muster.protocol.wsh.ClassAnswer;
import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.HealthClass;
import io.muster.protocol.wsh.Product;
import io.muster.protocol.wsh.Protection;
import io.muster.protocol.wsh.SecurityUpdates;
import io.muster.protocol.wsh.WshResponse;
import io.muster.protocol.wsh.WshStatement;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An SoH or SoHR, or bare report entries as PT-TLS carries them, and the WSH statement or response in each entry. */
public final class SohTarget implements Target {
    private static final SystemAttribute.CorrelationId CORRELATION =
            new SystemAttribute.CorrelationId(Bytes.utf8("twenty-four bytes of ID."));
    private static final SystemAttribute.QuarantineState RESTRICTED =
            SystemAttribute.QuarantineState.of(SystemAttribute.QuarantineState.RESTRICTED);

    @Override
    public List<byte[]> seeds() {
        SystemEntry system = SystemEntry.of(
                new SystemAttribute.MachineInventory(6, 1, 7601, 1, 0, 9),
                new SystemAttribute.PacketInfo(true, 1),
                new SystemAttribute.MachineName(Bytes.utf8("desk")),
                CORRELATION,
                new SystemAttribute.SystemGeneratedIds(List.of(WshStatement.HEALTH_ID)),
                new SystemAttribute.MachineInventoryEx(0, 1));
        Protection products = Protection.Products.of(new Product("A", Product.ENABLED), new Product("B", 6));
        Protection missing = new Protection.Unavailable(Codes.NOT_INSTALLED);
        SecurityUpdates scanned = new SecurityUpdates.Scanned(true, Duration.ofHours(1), "wsus", 0x10400);
        SecurityUpdates disabled = new SecurityUpdates.Unavailable(Codes.UPDATE_SERVICE_DISABLED);
        ReportEntry vista = new WshStatement(
                        1,
                        WshStatement.VISTA,
                        products,
                        products,
                        missing,
                        AutomaticUpdates.INSTALL,
                        scanned,
                        List.of())
                .encode();
        ReportEntry xp = new WshStatement(
                        1, WshStatement.XP, products, missing, null, AutomaticUpdates.DISABLED, disabled, List.of())
                .encode();
        ReportEntry answer = new WshResponse(List.of(
                        ClassAnswer.of(HealthClass.FIREWALL, Codes.NOT_ENABLED).withClientFailure(),
                        ClassAnswer.of(HealthClass.SECURITY_UPDATES, Codes.SYNC_AND_INSTALL_UPDATES, 0x200)))
                .withFixupServers(List.of(InetAddress.getLoopbackAddress()))
                .encode();
        Soh second = new Soh(new Soh.Mode(CORRELATION, true), system, List.of(vista));
        return arrays(Stream.of(
                second.encode(),
                new Soh(null, system, List.of(xp)).encodeWrapped(),
                second.respond(RESTRICTED, answer).encode(),
                vista.bytes(),
                xp.bytes(),
                answer.bytes()));
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        Bytes bytes = Bytes.wrap(input);
        Optional<Soh> soh = attempt(MalformedException.class, () -> Soh.decode(bytes));
        if (soh.isPresent()) {
            soh.get().isRequest();
            Soh response = soh.get().respond(RESTRICTED, WshResponse.NO_STATEMENT.encode());
            same(response.system(), Soh.decode(response.encodeWrapped()).system());
            require(!response.isRequest(), "a response is no request");
        }
        Optional<List<ReportEntry>> entries = soh.isPresent()
                ? soh.map(Soh::entries)
                : attempt(MalformedException.class, () -> ReportEntry.split(bytes, 0));
        for (ReportEntry entry : entries.orElse(List.of())) {
            attempt(MalformedException.class, () -> WshStatement.decode(entry)).ifPresent(SohTarget::check);
            attempt(MalformedException.class, () -> WshResponse.decode(entry)).ifPresent(SohTarget::check);
        }
        return entries.isPresent();
    }

    /** What was set aside is left out, since at the end of the entry it might take on a meaning. */
    private static void check(WshStatement read) {
        read.firewall().describe(HealthClass.FIREWALL);
        read.automaticUpdates().describe();
        read.securityUpdates().describe();
        if (!(read.securityUpdates() instanceof SecurityUpdates.Incomplete)) {
            WshStatement known = new WshStatement(
                    read.flag(),
                    read.version(),
                    read.firewall(),
                    read.antivirus(),
                    read.antispyware(),
                    read.automaticUpdates(),
                    read.securityUpdates(),
                    List.of());
            same(known, WshStatement.decode(known.encode()));
        }
    }

    private static void check(WshResponse read) {
        for (ClassAnswer answer : read.answers()) {
            require(answer.passed() == answer.remedy().isEmpty(), "an answer has a remedy if and only if it fails");
        }
        WshResponse known = new WshResponse(read.answers());
        same(known, WshResponse.decode(known.encode()));
    }
}
