package io.muster.validator.swima.conversation;

import io.muster.core.internal.inventory.Clones;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.swima.EncodedAttribute;
import io.muster.protocol.swima.SwimaAttribute;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Assessment;
import io.muster.schemas.internal.Conversation;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.schemas.internal.OpenRequest;
import io.muster.schemas.internal.PostureAttribute;
import io.muster.schemas.internal.PostureMessage;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.Purpose;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import io.muster.schemas.internal.TagsWanted;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One step of a conversation: checks the inventory at hand, takes in the batch, and then asks or judges. */
final class Turn {
    private static final int VALIDATOR_ID = 2;

    private final SwimaRequest request;
    private final CachedEndpoint known;
    private final Judge judge;
    private final Conversation.Builder conversation;
    private final Assessment.Builder assessment;
    private final Exchange exchange;

    /** A later report is in already: the request is being delivered again, or its gateway's clock is behind. */
    private final boolean late;

    Turn(SwimaRequest request, CachedEndpoint known, Judge judge, RecordReader reader) {
        this.request = request;
        this.known = known;
        this.judge = judge;
        Conversation before = Conversations.of(request);
        conversation = Conversation.newBuilder(before);
        assessment = Assessment.newBuilder(before.getAssessment().orElseGet(this::begin));
        exchange = new Exchange(
                conversation, assessment, new ReportBuilder(request, conversation, known.inventory(), reader));
        late = !request.getReceivedAt().isAfter(known.asOf());
    }

    Step take() {
        conversation.setSystem(SystemReader.update(system(), request.getMessages(), exchange::note)
                .orElse(null));
        SystemReader.kernel(request.getMessages(), exchange::note).ifPresent(conversation::setKernel);
        request.getPrompt()
                .filter(prompt -> prompt.getKind() == PromptKind.INVENTORY)
                .ifPresent(prompt -> {
                    assessment.setRefresh(prompt.getTargets().isEmpty());
                    assessment.setTargets(prompt.getTargets());
                });
        exchange.header().ifPresentOrElse(this::check, () -> assessment.setWantsSnapshot(true));
        if (request.getTrigger() == SwimaTrigger.STALLED) {
            return stalled();
        }
        if (late) {
            assessment.setInSync(false);
        } else {
            new Receiver(exchange)
                    .receive(
                            Inbox.read(request.getMessages(), exchange.dialect()),
                            request.getTrigger() == SwimaTrigger.ANSWERED);
        }
        Instant emptyAt = exchange.emptyAt().orElse(null);
        if (emptyAt != null) {
            return decide(Verdicts.emptyInventory(request, judge, emptyAt, system()), true);
        }
        return exchange.failure().isPresent() ? failed() : proceed();
    }

    /** A subscribed endpoint that has pushed nothing has not changed, so only CONFIRM needs a round trip. */
    private Assessment begin() {
        boolean confirm = request.getPrompt()
                .filter(prompt -> prompt.getKind() == PromptKind.CONFIRM)
                .isPresent();
        return Assessment.newBuilder()
                .setInSync(request.getTrigger() == SwimaTrigger.PROMPTED
                        && !confirm
                        && conversation.getSubscriptionId() != null)
                .build();
    }

    /** Finds out whether the inventory at hand is this machine's, and as new as this connection left it. */
    private void check(InventoryHeader header) {
        if (header.getTagsToFollow() && assessment.getTags() != TagsWanted.ALL) {
            assessment.setTags(TagsWanted.ALL).setTagsAfter(null).setTagsDone(false);
        }
        if (conversation.getHasReported() && isOvertaken(header)) {
            assessment.setRival(true);
            exchange.resync("another connection reported for this endpoint");
        } else if (Clones.differ(deviceId(system()), deviceId(header.getSystem()))) {
            exchange.resync("the device ID changed");
        } else if (known.wasEmptied()) {
            exchange.resync("the last inventory was empty");
        } else if (header.getAsOf().isBefore(conversation.getBasis())) {
            exchange.resync("the store's copy is too old");
        } else if (conversation.getHasReported() && header.getAsOf().isBefore(conversation.getReportedAt())) {
            assessment.setInSync(false);
            OpenRequest open = assessment.getOpen();
            // Events that start too late for this copy must be asked for again.
            if (open != null && open.getEarliestEid() > header.getLastEid() + 1) {
                assessment.setOpen(null);
            }
        }
    }

    private boolean isOvertaken(InventoryHeader header) {
        return !header.getConnection().equals(exchange.reportBuilder.connection())
                && header.getAsOf().isAfter(conversation.getReportedAt());
    }

    private Step proceed() {
        Planner planner = new Planner(exchange, request.getReceivedAt());
        if (assessment.getWantsSnapshot()
                && exchange.header()
                        .filter(header -> Clones.exhausted(header.getMarks(), request.getReceivedAt()))
                        .isPresent()) {
            conversation.setSubscriptionId(null);
            return decide(Verdicts.clonesExhausted(request, judge), false);
        }
        List<SwimaAttribute> questions = planner.next();
        if (exchange.failure().isPresent()) {
            return failed();
        }
        if (!questions.isEmpty()) {
            return ask(questions);
        }
        if (exchange.reportBuilder.tagsToFollow()) {
            exchange.reportBuilder.closeTags();
        }
        Verdict verdict = judged();
        questions = verdict.getResult() == Result.UNKNOWN ? planner.missingTags() : List.of();
        return questions.isEmpty() ? decide(verdict, false) : ask(questions);
    }

    /** An endpoint that leaves while only a subscription or tags are outstanding has still given its inventory. */
    private Step stalled() {
        if (late || exchange.header().filter(this::isOvertaken).isPresent()) {
            // A dead connection says nothing about an endpoint that has reported since.
            return new Step(known, List.of(), null, reply(List.of()).build(), null, List.of());
        }
        Purpose outstanding = outstanding();
        boolean whole = exchange.isInSync() && !known.inDoubt() && !exchange.reportBuilder.tagsToFollow();
        if (whole && (outstanding == Purpose.EVENTS || outstanding == Purpose.TAGS)) {
            return decide(judged(), false);
        }
        exchange.fail(request.getMessages().stream()
                .flatMap(message -> message.getFault().stream())
                .findFirst()
                .orElse("the endpoint did not answer"));
        return failed();
    }

    private Step failed() {
        // The next assessment starts by asking, and so takes nothing on trust.
        conversation.setSubscriptionId(null);
        return decide(
                Verdicts.collectorFailed(request, judge, exchange.failure().orElseThrow()), true);
    }

    private Verdict judged() {
        List<Finding> more = conversation.getSecondCollector() ? List.of(Verdicts.SECOND_COLLECTOR) : List.of();
        Verdict verdict = Verdicts.onInventory(request, judge, exchange.reportBuilder.inventory(), more);
        Map<String, String> facts = verdict.getFacts();
        facts.put("dialect", conversation.getDraft() ? "draft-2016" : "rfc8412");
        facts.put("subscribed", String.valueOf(exchange.isSubscribed()));
        assessment.getSources().forEach((id, description) -> facts.put("source." + id, description));
        return verdict;
    }

    private Step ask(List<SwimaAttribute> questions) {
        // A message for each: strongSwan answers only the first request in a message.
        List<PostureMessage> messages = new ArrayList<>();
        for (SwimaAttribute question : questions) {
            EncodedAttribute encoded = exchange.dialect().encode(question);
            // NOSKIP makes a collector of the other dialect say so.
            boolean noSkip = encoded.type() == exchange.dialect().requestType();
            messages.add(toCollector(new Attribute(AttributeType.ietf(encoded.type()), noSkip, encoded.value())));
        }
        if (request.getTrigger() == SwimaTrigger.OPENED
                && system().flatMap(SystemInfo::getOsProduct).isEmpty()) {
            messages.add(message(PaType.OPERATING_SYSTEM, PbPa.ANY, SystemReader.REQUEST.toAttribute()));
        }
        conversation.setAssessment(assessment.build());
        // A connection that was overtaken may be dead, and so casts no doubt on what the other one reported.
        boolean inDoubt = assessment.getRival() ? known.inDoubt() : !exchange.isInSync();
        CachedEndpoint next = next(inDoubt, known.lastVerdict());
        return new Step(
                next, exchange.reportBuilder.reports(), null, reply(messages).build(), null, exchange.notes());
    }

    private Step decide(Verdict verdict, boolean inDoubt) {
        conversation.setAssessment(null);
        AssessmentResult result = switch (verdict.getResult()) {
            case COMPLIANT -> AssessmentResult.COMPLIANT;
            case NONCOMPLIANT -> AssessmentResult.NONCOMPLIANT_MAJOR;
            case ERROR -> AssessmentResult.ERROR;
            case UNKNOWN -> AssessmentResult.UNKNOWN;
        };
        Reply.Builder reply = reply(List.of(toCollector(result.toAttribute()))).setDecision(Verdicts.decision(verdict));
        exchange.header()
                .map(header -> header.getSnapshotAt().plus(Planner.SNAPSHOT_LIFE))
                .filter(due -> due.isAfter(request.getReceivedAt()))
                .ifPresent(due -> reply.setReassessAt(due.plusMillis(1)));
        CachedEndpoint next = next(inDoubt, VerdictSummary.of(verdict));
        return new Step(next, exchange.reportBuilder.reports(), verdict, reply.build(), null, exchange.notes());
    }

    private CachedEndpoint next(boolean inDoubt, @Nullable VerdictSummary lastVerdict) {
        boolean firstHand = known.firstHand() || exchange.reportBuilder.hasEntered();
        return late
                ? known
                : new CachedEndpoint(
                        exchange.reportBuilder.inventory(),
                        firstHand,
                        inDoubt,
                        lastVerdict,
                        exchange.emptyAt().orElse(known.emptyAt()));
    }

    private Reply.Builder reply(List<PostureMessage> messages) {
        return Reply.newBuilder()
                .setRequestId(request.getId())
                .setEndpoint(request.getEndpoint())
                .setRoute(request.getRoute().orElseThrow())
                .setConversation(Conversations.encode(conversation.build()))
                .setMessages(messages);
    }

    private PostureMessage toCollector(Attribute attribute) {
        return message(PaType.SWIMA, exchange.collectorId().orElse(PbPa.ANY), attribute);
    }

    private static PostureMessage message(PaType type, int collectorId, Attribute attribute) {
        PostureAttribute only = new PostureAttribute(
                attribute.type().vendorId(),
                attribute.type().type(),
                attribute.noSkip(),
                attribute.value().asBuffer());
        return new PostureMessage(
                type.vendorId(),
                type.subtype(),
                collectorId,
                VALIDATOR_ID,
                collectorId != PbPa.ANY,
                List.of(only),
                null);
    }

    private Purpose outstanding() {
        OpenRequest open = assessment.getOpen();
        return open == null ? Purpose.INVENTORY : open.getPurpose();
    }

    private Optional<SystemInfo> system() {
        return Optional.ofNullable(conversation.getSystem());
    }

    private static Optional<String> deviceId(Optional<SystemInfo> system) {
        return system.flatMap(SystemInfo::getDeviceId);
    }
}
