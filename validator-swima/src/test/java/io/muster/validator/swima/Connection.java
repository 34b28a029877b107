package io.muster.validator.swima;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.DeviceId;
import io.muster.protocol.patnc.PaError;
import io.muster.protocol.patnc.ProductInformation;
import io.muster.protocol.patnc.StringVersion;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EncodedAttribute;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SwimaAttribute;
import io.muster.schemas.Result;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.PostureAttribute;
import io.muster.schemas.internal.PostureMessage;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.Route;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;

/** A machine's connection, as the gateway relays it. Either the machine answers the validator, or the test does. */
final class Connection {
    static final int COLLECTOR = 7;

    private static final int OPERATING_SYSTEM = 1;
    private static final int SWIMA = 9;
    private static final Bytes PA_HEADER = Bytes.fromHex("01000000 00000001");

    /** Every SWIMA Request that the machine understood. */
    final List<SoftwareRequest> asked = new ArrayList<>();

    private final Site site;
    private final Machine machine;
    private final String endpoint;
    private final Route route = new Route(0, "gateway", UUID.randomUUID().toString());
    private Reply reply;

    Connection(Site site, Machine machine) {
        this(site, machine, Site.ENDPOINT);
    }

    Connection(Site site, Machine machine, String endpoint) {
        this.site = site;
        this.endpoint = endpoint;
        this.machine = machine;
        machine.dropSubscription();
    }

    /** Opens a connection, and leaves the validator's first question unanswered. */
    static Connection open(Site site, Machine machine) {
        Connection connection = new Connection(site, machine);
        return connection.send(connection.opening());
    }

    /** Opens a connection, and lets the machine answer until it has its result. */
    static Connection assessed(Site site, Machine machine) {
        return open(site, machine).finish();
    }

    static PostureMessage message(int collectorId, List<Attribute> attributes) {
        return message(SWIMA, collectorId, attributes);
    }

    SwimaRequest opening() {
        List<Attribute> system = List.of(
                new ProductInformation(9586, 0, "Debian").toAttribute(),
                new StringVersion("12", "", "").toAttribute(),
                new DeviceId(machine.deviceId).toAttribute());
        return request(SwimaTrigger.OPENED, List.of(message(OPERATING_SYSTEM, 1, system)));
    }

    SwimaRequest prompting(Prompt prompt) {
        return builder(SwimaTrigger.PROMPTED).setPrompt(prompt).build();
    }

    SwimaRequest request(SwimaTrigger trigger, List<PostureMessage> messages) {
        return builder(trigger).setMessages(messages).build();
    }

    SwimaRequest carrying(SwimaTrigger trigger, List<Attribute> attributes) {
        return request(trigger, List.of(message(COLLECTOR, attributes)));
    }

    Attribute encode(SwimaAttribute attribute) {
        EncodedAttribute encoded = machine.dialect.encode(attribute);
        return Attribute.of(AttributeType.ietf(encoded.type()), encoded.value());
    }

    /** What the machine says to the questions of the last reply. */
    List<Attribute> answers() {
        List<Attribute> answers = new ArrayList<>();
        for (Attribute attribute : questions()) {
            SwimaAttribute question = decode(attribute);
            if (question != null) {
                answers.add(encode(machine.answer(question)));
            } else if (attribute.noSkip()) {
                answers.add(
                        PaError.attributeTypeNotSupported(PA_HEADER, attribute).toAttribute());
            }
        }
        return answers;
    }

    void hear(Reply next) {
        reply = next;
        for (Attribute attribute : questions()) {
            assertThat(attribute.type()).isNotEqualTo(PaError.TYPE);
            if (decode(attribute) instanceof SoftwareRequest request) {
                asked.add(request);
            }
        }
    }

    Connection send(SwimaRequest request) {
        hear(site.handle(request).reply());
        return this;
    }

    Connection answer(SwimaAttribute... attributes) {
        return send(carrying(
                SwimaTrigger.ANSWERED,
                Arrays.stream(attributes).map(this::encode).toList()));
    }

    /** The machine answers one round. */
    Connection next() {
        return send(carrying(SwimaTrigger.ANSWERED, answers()));
    }

    Connection finish() {
        for (int round = 0; isAsked(); round++) {
            assertThat(round).as("rounds, which the gateway limits").isLessThan(256);
            next();
        }
        return this;
    }

    Connection push() {
        return push(machine.push().orElseThrow());
    }

    Connection push(SwimaAttribute attribute) {
        return send(carrying(SwimaTrigger.PUSHED, List.of(encode(attribute))));
    }

    Connection prompt(PromptKind kind, String... targets) {
        return send(prompting(new Prompt(endpoint, kind, List.of(targets))));
    }

    Connection stall() {
        return send(request(SwimaTrigger.STALLED, List.of()));
    }

    boolean isAsked() {
        return reply.getDecision().isEmpty() && !reply.getMessages().isEmpty();
    }

    SoftwareRequest lastAsked() {
        return asked.get(asked.size() - 1);
    }

    /** The requests since this was last called, each as "inventory", "events from 3" or "targets [a]". */
    List<String> takeAsked() {
        List<String> words = asked.stream().map(Connection::describe).toList();
        asked.clear();
        return words;
    }

    Reply reply() {
        return reply;
    }

    Decision decision() {
        return reply.getDecision().orElseThrow(() -> new AssertionError("Undecided after " + asked));
    }

    Result result() {
        return decision().getResult();
    }

    private static String describe(SoftwareRequest request) {
        String form = request.identifiersOnly() ? "identifier " : "";
        if (request.asksForEvents()) {
            return form + "events from " + request.earliestEid();
        }
        return form + (request.targets().isEmpty() ? "inventory" : "targets " + request.targets());
    }

    /** Null for a question in the other dialect. */
    private SwimaAttribute decode(Attribute attribute) {
        long type = attribute.type().type();
        boolean draftRequest = type == Dialect.DRAFT_2016.requestType();
        return draftRequest && machine.dialect == Dialect.RFC_8412
                ? null
                : machine.dialect.decode(type, attribute.value()).orElse(null);
    }

    private List<Attribute> questions() {
        return reply.getMessages().stream()
                .filter(message -> message.getSubtype() == SWIMA)
                .flatMap(message -> message.getAttributes().stream())
                .map(sent -> new Attribute(
                        AttributeType.ietf(sent.getType()), sent.getNoSkip(), Bytes.copyOf(sent.getValue())))
                .filter(attribute -> !attribute.is(AssessmentResult.TYPE))
                .toList();
    }

    private SwimaRequest.Builder builder(SwimaTrigger trigger) {
        return site.request(trigger)
                .setEndpoint(endpoint)
                .setRoute(route)
                .setConversation(reply == null ? null : reply.getConversation().orElseThrow());
    }

    private static PostureMessage message(int subtype, int collectorId, List<Attribute> attributes) {
        List<PostureAttribute> relayed = attributes.stream()
                .map(each -> new PostureAttribute(
                        each.type().vendorId(),
                        each.type().type(),
                        each.noSkip(),
                        each.value().asBuffer()))
                .toList();
        return new PostureMessage(0, (long) subtype, collectorId, 2, false, relayed, null);
    }
}
