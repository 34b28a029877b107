package io.muster.gateway.broker;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.gateway.relay.RelayResult;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pbtnc.Role;
import io.muster.schemas.Result;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.PostureAttribute;
import io.muster.schemas.internal.PostureMessage;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.Route;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Plays the endpoint and the validators to one broker, and keeps what it wanted done last. */
final class Dialogue {
    final PostureBroker broker;
    List<Action> actions = List.of();

    Dialogue() {
        this(new PostureBroker());
    }

    Dialogue(PostureBroker broker) {
        this.broker = broker;
    }

    static PbPa message(PaType type, Attribute... attributes) {
        return new PbPa(type, 7, PbPa.ANY, false, new PaMessage(1, List.of(attributes)).encode());
    }

    static Reply.Builder reply() {
        return Reply.newBuilder().setRequestId("").setEndpoint("").setRoute(new Route(0, "", ""));
    }

    static Reply.Builder deciding(Result result) {
        Access access = result == Result.COMPLIANT ? Access.ALLOWED : Access.RESTRICTED;
        return reply().setDecision(new Decision("", result, access, "", List.of()));
    }

    static List<PostureMessage> saying(Attribute attribute) {
        PostureAttribute only = new PostureAttribute(
                0, attribute.type().type(), false, attribute.value().asBuffer());
        return List.of(new PostureMessage(0, 9L, 7, 2, true, List.of(only), null));
    }

    Dialogue receive(BatchType type, PbMessage... messages) {
        Batch batch = new Batch(Role.CLIENT, type, List.of(messages));
        actions = broker.receive(batch, batch.encode().length());
        return this;
    }

    /** The health validator abstains, if it was asked. */
    Dialogue answer(Reply.Builder software) {
        return answer(software, reply());
    }

    Dialogue answer(Reply.Builder software, Reply.Builder health) {
        return answerEach(question -> question instanceof SoftwareQuestion ? software : health);
    }

    Dialogue answerEach(Function<Question<?>, Reply.Builder> validators) {
        actions = broker.answered(asked().questions().stream()
                .<RelayResult>map(question ->
                        new RelayResult.Answered(validators.apply(question).build()))
                .toList());
        return this;
    }

    Dialogue prompt(PromptKind kind, String... targets) {
        actions = broker.prompt(new Prompt("a", kind, List.of(targets)));
        return this;
    }

    Action.Ask asked() {
        return (Action.Ask) actions.get(actions.size() - 1);
    }

    <Q> Optional<Q> asked(Class<Q> kind) {
        return asked().questions().stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .findFirst();
    }

    SoftwareQuestion question() {
        return asked(SoftwareQuestion.class).orElseThrow();
    }

    Batch sent(BatchType expected) {
        Action.Send send = (Action.Send) actions.get(0);
        assertThat(send.type()).isEqualTo(expected);
        return new Batch(Role.SERVER, expected, send.messages());
    }

    List<Attribute> sentAttributes(BatchType expected) {
        return sent(expected).all(PbPa.class).stream()
                .flatMap(message -> PaMessage.decode(message.body()).attributes().stream())
                .toList();
    }

    String closedFor() {
        return ((Action.Close) actions.get(actions.size() - 1)).reason();
    }
}
