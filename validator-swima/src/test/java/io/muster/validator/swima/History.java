package io.muster.validator.swima;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.inventory.Doubts;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.swima.Dialect;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import io.muster.validator.swima.conversation.Judge;
import io.muster.validator.swima.conversation.Step;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;

/** One endpoint's life under faults that a seed chooses. The faults then stop, and the system must come to the truth. */
final class History {
    private static final int MOST_MOVES = 100;
    private static final List<String> NAMES = List.of("bash", "curl", "openssl", "telnetd", "zsh");

    /** Each version of the policy forbids one name below one version. */
    private static final List<Judge> POLICIES = IntStream.range(0, NAMES.size())
            .mapToObj(version -> Site.judge(
                    version, "software: [{id: old, forbid: {name: %s, version: '< 3'}}]".formatted(NAMES.get(version))))
            .toList();

    private final Random random;
    private final Site site = new Site();
    private final Machine machine = new Machine();
    private final List<SwimaRequest> topic = new ArrayList<>();
    private final List<Attribute> oldPushes = new ArrayList<>();
    private final Queue<Prompt> prompts = new ArrayDeque<>();
    private final Map<String, List<String>> softwareAt = new HashMap<>();
    private int consumed;
    private int policy;
    private Connection connection;
    private String awaited;
    private Machine.Backup backup;
    private boolean restored;
    private boolean unheard;
    private boolean mustJudgeAgain;
    private Instant askedAt;

    History(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        site.storeLags = true;
        site.judge = POLICIES.get(0);
        machine.dialect = random.nextInt(4) == 0 ? Dialect.DRAFT_2016 : Dialect.RFC_8412;
        machine.eventsPerResponse = random.nextBoolean() ? 1 + random.nextInt(3) : Integer.MAX_VALUE;
        machine.tagsPerResponse = random.nextInt(5) == 0 ? 1 + random.nextInt(2) : Integer.MAX_VALUE;
        machine.deniesSubscriptions = random.nextInt(10) == 0;
        remember();
    }

    void run() {
        for (int moves = random.nextInt(MOST_MOVES); moves >= 0; moves--) {
            move();
        }
        settle();

        assertThat(site.storedSoftware()).isEqualTo(machine.software());
        assertThat(site.currentVerdict().getResult()).isEqualTo(evaluate(machine.software(), policy));
        assertThat(site.currentVerdict().getPolicyVersion()).isEqualTo(policy);
        assertThat(connection.result()).isEqualTo(site.currentVerdict().getResult());
        assertThat(machine.isSubscribed()).isEqualTo(!machine.deniesSubscriptions);
    }

    private void move() {
        int dice = random.nextInt(100);
        if (dice < 30) {
            consume(1 + random.nextInt(3));
        } else if (dice < 60) {
            speak(true);
        } else if (dice < 72) {
            change();
        } else if (dice < 78) {
            site.readReports(random.nextInt(4));
        } else if (dice < 84) {
            site.readVerdicts(random.nextInt(4));
            askToJudgeAgain();
        } else {
            disturb();
        }
    }

    private void disturb() {
        switch (random.nextInt(13)) {
            case 0 -> hangUp();
            case 1 -> connection = null; // The gateway died, so nobody tells the validator.
            case 2, 3 -> site.dropCache();
            case 4 -> {
                // The validator died before it committed its offsets.
                site.dropCache();
                consumed = Math.max(0, consumed - random.nextInt(8));
            }
            case 5 -> site.storeIsUp = !site.storeIsUp;
            case 6 -> site.readReportsAgain();
            case 7 -> {
                machine.newEpoch();
                remember();
                unheard = true;
            }
            case 8 -> restoreOrBackUp();
            case 9 -> {
                policy = Math.min(policy + 1, POLICIES.size() - 1);
                site.judge = POLICIES.get(policy);
                mustJudgeAgain = true;
                askedAt = null;
            }
            case 10 -> prompts.add(new Prompt(Site.ENDPOINT, PromptKind.INVENTORY, List.of()));
            case 11 -> prompts.add(new Prompt(Site.ENDPOINT, PromptKind.INVENTORY, List.of(Machine.id(anyName()))));
            default -> site.pass(Duration.ofHours(random.nextInt(12)));
        }
    }

    private void change() {
        if (random.nextInt(3) == 0) {
            machine.remove(anyName());
        } else {
            machine.install(anyName(), 1 + random.nextInt(4));
        }
        remember();
    }

    private void restoreOrBackUp() {
        if (backup == null || backup.epoch() != machine.epoch()) {
            backup = machine.backUp();
        } else if (!restored) {
            hangUp();
            machine.restore(backup);
            restored = true;
        }
    }

    private void hangUp() {
        if (connection != null && (awaited != null || connection.isAsked())) {
            topic.add(connection.request(SwimaTrigger.STALLED, List.of()));
        }
        connection = null;
    }

    /** The endpoint or its gateway takes its turn. False when it has nothing to say. */
    private boolean speak(boolean faulty) {
        if (connection == null) {
            connection = new Connection(site, machine);
            oldPushes.clear();
            prompts.clear();
            return send(connection.opening());
        }
        if (awaited != null) {
            return false;
        }
        if (connection.isAsked()) {
            // A push may cross the question.
            List<Attribute> batch = new ArrayList<>(random.nextInt(4) == 0 ? pushes(faulty) : List.of());
            batch.addAll(connection.answers());
            return send(connection.carrying(SwimaTrigger.ANSWERED, batch));
        }
        if (!prompts.isEmpty()) {
            return send(connection.prompting(prompts.remove()));
        }
        List<Attribute> pushes = pushes(faulty);
        return !pushes.isEmpty() && send(connection.carrying(SwimaTrigger.PUSHED, pushes));
    }

    /** The push that is due, which may be lost, and perhaps an old one that is repeated or late. */
    private List<Attribute> pushes(boolean faulty) {
        List<Attribute> batch = new ArrayList<>();
        machine.push().map(connection::encode).ifPresent(push -> {
            oldPushes.add(push);
            if (faulty && random.nextInt(5) == 0) {
                unheard = true;
            } else {
                batch.add(push);
            }
        });
        if (faulty && !oldPushes.isEmpty() && random.nextInt(8) == 0) {
            batch.add(random.nextInt(batch.size() + 1), oldPushes.get(random.nextInt(oldPushes.size())));
        }
        return batch;
    }

    private boolean send(SwimaRequest request) {
        topic.add(request);
        awaited = request.getId();
        return true;
    }

    private void consume(int most) {
        int from = consumed;
        consumed = Math.min(topic.size(), from + most);
        for (Step step : site.handle(topic.subList(from, consumed))) {
            if (step.verdict() != null) {
                check(step.verdict());
            }
            if (step.prompt() != null) {
                prompts.add(step.prompt());
            }
            if (connection != null
                    && step.reply() != null
                    && step.reply().getRequestId().equals(awaited)) {
                awaited = null;
                connection.hear(step.reply());
            }
        }
    }

    /** A verdict is an error, or is right about the state that it names. A backup gives two states one name. */
    private void check(Verdict verdict) {
        if (verdict.getResult() == Result.COMPLIANT && !restored && !verdict.getRejudged()) {
            Map<String, String> facts = verdict.getFacts();
            List<String> software = softwareAt.get(facts.get("epoch") + "/" + facts.get("lastEid"));
            assertThat(evaluate(software, policy))
                    .as("%s on %s", verdict, software)
                    .isEqualTo(Result.COMPLIANT);
        }
    }

    /** As the store does, until a verdict as late as its request stands. */
    private void askToJudgeAgain() {
        Verdict currentVerdict = site.currentVerdict();
        if (currentVerdict == null
                || currentVerdict.getResult() == Result.ERROR
                || Doubts.isOfEmptyInventory(currentVerdict)) {
            return;
        }
        boolean answered = askedAt != null && !currentVerdict.getTime().isBefore(askedAt);
        mustJudgeAgain = (mustJudgeAgain && !answered) || currentVerdict.getPolicyVersion() < policy;
        if (mustJudgeAgain && site.stored().header().isPresent()) {
            SwimaRequest request = site.requestToJudgeAgain();
            askedAt = request.getReceivedAt();
            topic.add(request);
        }
    }

    private void settle() {
        site.storeIsUp = true;
        drain();
        boolean wasEmpty = machine.software().isEmpty();
        if (unheard || wasEmpty) {
            // Nothing can show that the last push was lost, or that the epoch is new, but the next push.
            machine.install("bash", 1 + random.nextInt(4));
            remember();
        }
        if (restored) {
            // EIDs that went back and caught up again unseen look like any others. The daily inventory is for that.
            site.pass(Duration.ofDays(1));
        }
        // An agent that was told "unknown" asks again by itself.
        if (restored || wasEmpty || machine.deniesSubscriptions || connection.result() == Result.UNKNOWN) {
            prompts.add(new Prompt(Site.ENDPOINT, PromptKind.REASSESS, List.of()));
        }
        drain();
    }

    private void drain() {
        for (int round = 0; round == 0 || consumed < topic.size(); round++) {
            assertThat(round).as("rounds until all is quiet").isLessThan(60);
            consume(topic.size());
            if (!speak(false)) {
                site.catchUp();
                askToJudgeAgain();
            }
        }
    }

    private void remember() {
        softwareAt.put(machine.epoch() + "/" + machine.lastEid(), machine.software());
    }

    private String anyName() {
        return NAMES.get(random.nextInt(NAMES.size()));
    }

    private static Result evaluate(List<String> software, int policy) {
        if (software.isEmpty()) {
            return Result.UNKNOWN;
        }
        String name = NAMES.get(policy);
        return software.contains(name + " 1") || software.contains(name + " 2")
                ? Result.NONCOMPLIANT
                : Result.COMPLIANT;
    }
}
