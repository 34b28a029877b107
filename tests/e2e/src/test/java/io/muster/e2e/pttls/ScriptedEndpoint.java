package io.muster.e2e.pttls;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.ProductInformation;
import io.muster.protocol.patnc.StringVersion;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.swima.Action;
import io.muster.protocol.swima.DataModel;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EncodedAttribute;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.swima.SoftwareEvent;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SwimaAttribute;
import io.muster.protocol.tag.PackageTag;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A Debian 12 endpoint whose packages a test sets. It speaks RFC 8412, keeps an event log, and reads its connection
 * only inside {@link #assess} and {@link #awaitReassessment}. Not thread-safe.
 */
public final class ScriptedEndpoint implements AutoCloseable {
    private static final PbPa SYSTEM = Session.message(
            PaType.OPERATING_SYSTEM,
            List.of(
                    new ProductInformation(9586, 0, "Debian").toAttribute(),
                    new StringVersion("12", "", "").toAttribute()));

    private final Muster muster;
    private final String name;
    private final String password;
    private final long epoch = ThreadLocalRandom.current().nextLong(1, 1L << 32);
    private final Map<String, SoftwareEntry> installed = new LinkedHashMap<>();
    private final List<SoftwareEvent> log = new ArrayList<>();
    private final List<SoftwareRequest> requests = new ArrayList<>();
    private Session session;
    private boolean opened;
    private SoftwareRequest subscription;
    private int reported;

    private ScriptedEndpoint(Muster muster, String name) {
        this.muster = muster;
        this.name = name;
        password = muster.enroll(name);
    }

    /** Enrolls an endpoint under a fresh name with this prefix. It has no packages and no connection yet. */
    public static ScriptedEndpoint enroll(Muster muster, String prefix) {
        return new ScriptedEndpoint(muster, Scratch.name(prefix));
    }

    public static Attribute attribute(SwimaAttribute swima) {
        EncodedAttribute encoded = Dialect.RFC_8412.encode(swima);
        return Attribute.of(AttributeType.ietf(encoded.type()), encoded.value());
    }

    /** The SWIMA Requests in a batch from the server. */
    public static List<SoftwareRequest> requestsIn(Batch batch) {
        long type = Dialect.RFC_8412.requestType();
        return Session.attributes(batch, PaType.SWIMA).stream()
                .filter(attribute -> attribute.is(AttributeType.ietf(type)))
                .map(attribute -> (SoftwareRequest)
                        Dialect.RFC_8412.decode(type, attribute.value()).orElseThrow())
                .toList();
    }

    public String name() {
        return name;
    }

    public String password() {
        return password;
    }

    /** Every request that the server has made, oldest first. */
    public List<SoftwareRequest> requests() {
        return List.copyOf(requests);
    }

    /** The identifiers of what is installed now. */
    public List<String> softwareIds() {
        return installed.values().stream().map(SoftwareEntry::softwareId).toList();
    }

    /** Installs a package, in place of any other version. */
    public ScriptedEndpoint install(String packageName, String version) {
        PackageTag tag = new PackageTag("deb", packageName, version, "amd64", packageName, version, "debian", "12");
        return install(packageName, tag.softwareId(), Bytes.wrap(tag.toXml()));
    }

    /** Installs any record, under a key for {@link #remove}. */
    public ScriptedEndpoint install(String key, String softwareId, Bytes record) {
        remove(key);
        SoftwareEntry entry = new SoftwareEntry(log.size() + 1L, DataModel.SWID_2015, 1, softwareId, "", record);
        installed.put(key, entry);
        log.add(new SoftwareEvent(log.size() + 1L, Instant.now(), Action.CREATION, entry));
        return this;
    }

    public ScriptedEndpoint remove(String packageName) {
        SoftwareEntry entry = installed.remove(packageName);
        if (entry != null) {
            log.add(new SoftwareEvent(log.size() + 1L, Instant.now(), Action.DELETION, entry));
        }
        return this;
    }

    /** Goes on over this connection, as to another gateway. */
    public ScriptedEndpoint use(Session connection) {
        close();
        session = connection;
        return this;
    }

    /** The connection, opened if need be. */
    public Session session() {
        if (session == null) {
            session = Session.open(muster, name, password);
        }
        return session;
    }

    /** Runs a connection's first assessment, or pushes what has changed since. The extra messages go in its first batch. */
    public Told assess(PbPa... extra) {
        return finish(begin(extra));
    }

    /** The first half of {@link #assess}. Returns the server's first batch. */
    public Batch begin(PbPa... extra) {
        List<PbPa> messages = new ArrayList<>(List.of(extra));
        if (!opened) {
            messages.add(SYSTEM);
        } else if (subscription != null && reported < log.size()) {
            messages.add(swima(events(subscription, true, reported + 1L)));
        }
        session().send(opened ? BatchType.CRETRY : BatchType.CDATA, messages);
        opened = true;
        return session.receive();
    }

    /** Blocks until the server starts an assessment by itself, and sees it through. */
    public Told awaitReassessment() {
        assertThat(session().receive().type()).isEqualTo(BatchType.SRETRY);
        return finish(session.receive());
    }

    /** Hangs up. The packages and the log stay, and the next assessment connects again. */
    @Override
    public void close() {
        if (session != null) {
            session.close();
        }
        session = null;
        opened = false;
        subscription = null;
    }

    /** Answers the server from this batch on, until it gives its result. */
    public Told finish(Batch first) {
        Batch batch = first;
        while (batch.type() == BatchType.SDATA || batch.type() == BatchType.SRETRY) {
            if (batch.type() == BatchType.SDATA) {
                session.send(
                        BatchType.CDATA,
                        requestsIn(batch).stream().map(this::answer).toList());
            }
            batch = session.receive();
        }
        return Told.in(batch);
    }

    private PbPa answer(SoftwareRequest request) {
        requests.add(request);
        if (request.subscribe()) {
            subscription = request;
        }
        if (request.asksForEvents()) {
            return swima(events(request, false, request.earliestEid()));
        }
        List<SoftwareEntry> entries = installed.values().stream()
                .filter(entry ->
                        request.targets().isEmpty() || request.targets().contains(entry.softwareId()))
                .toList();
        return swima(new InventoryResponse(
                false, request.identifiersOnly(), request.requestId(), epoch, log.size(), entries));
    }

    private EventsResponse events(SoftwareRequest request, boolean pushed, long earliest) {
        reported = log.size();
        List<SoftwareEvent> since = log.subList((int) Math.min(earliest - 1, reported), reported);
        return new EventsResponse(
                pushed, request.identifiersOnly(), request.requestId(), epoch, reported, reported, since);
    }

    private static PbPa swima(SwimaAttribute response) {
        return Session.message(PaType.SWIMA, List.of(attribute(response)));
    }
}
