package io.muster.validator.swima.conversation;

import io.muster.core.internal.inventory.Doubts;
import io.muster.core.internal.inventory.Evidence;
import io.muster.core.internal.inventory.Inventory;
import io.muster.core.internal.software.Evaluation;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.RunningKernel;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.schemas.internal.Lapse;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Words the verdicts, and the findings that come from the exchange and not from the policy. */
final class Verdicts {
    static final Finding CLONES_EXHAUSTED = new Finding(
            "cloned-endpoint",
            "Several machines use this endpoint's credential. Their inventories have replaced each other so often"
                    + " that no more are fetched for now.",
            Result.UNKNOWN,
            true,
            "Enroll each machine under a name of its own.",
            null);

    static final Finding SECOND_COLLECTOR = new Finding(
            "second-collector",
            "Several software inventory collectors answered, and only the first one's inventory was judged.",
            Result.UNKNOWN,
            true,
            "Run one software inventory collector.",
            null);

    /** Not enforced, since the inventory that is judged is that of the machine which hears the result. */
    private static final Finding CLONED = Finding.newBuilder(CLONES_EXHAUSTED)
            .setMessage("Several machines appear to use this endpoint's credential.")
            .setEnforced(false)
            .build();

    private static final String NO_INVENTORY = "no current inventory";
    private static final int MAX_TOLD = 10;

    private Verdicts() {}

    /** The policy's findings, and then those given. */
    static Verdict onInventory(SwimaRequest request, Judge judge, Inventory inventory, List<Finding> more) {
        InventoryHeader header = inventory.header().orElseThrow();
        if (inventory.records().isEmpty()) {
            // Only an earlier release has stored such a one.
            return emptyInventory(request, judge, header.getAsOf(), header.getSystem());
        }
        List<Finding> findings =
                new ArrayList<>(judge.findings(request.getEndpoint(), inventory, request.getReceivedAt()));
        findings.addAll(more);
        Map<String, String> facts = new TreeMap<>();
        facts.put(Evidence.FACT, header.getAsOf().toString());
        facts.put("epoch", Long.toString(header.getEpoch()));
        facts.put("lastEid", Long.toString(header.getLastEid()));
        header.getSystem().ifPresent(system -> describe(system, facts));
        header.getKernel().flatMap(RunningKernel::getRelease).ifPresent(release -> facts.put("kernel", release));
        header.getKernel()
                .flatMap(RunningKernel::getRestartNeeded)
                .ifPresent(needed -> facts.put("restartNeeded", needed.toString()));
        if (header.getSystem().map(SystemInfo::getCloned).orElse(false) && !more.contains(CLONES_EXHAUSTED)) {
            findings.add(CLONED);
        }
        int count = inventory.records().size();
        return verdict(
                request, judge, count + (count == 1 ? " software record" : " software records"), findings, facts);
    }

    static Verdict emptyInventory(SwimaRequest request, Judge judge, Instant reportedAt, Optional<SystemInfo> system) {
        Map<String, String> facts = new TreeMap<>(Map.of(Evidence.FACT, reportedAt.toString()));
        system.ifPresent(known -> describe(known, facts));
        return verdict(request, judge, NO_INVENTORY, List.of(Doubts.EMPTY_INVENTORY), facts);
    }

    static Verdict lapsed(SwimaRequest request, Judge judge, Lapse lapse) {
        return identify(Doubts.verdict(lapse), request, judge).build();
    }

    static Verdict clonesExhausted(SwimaRequest request, Judge judge) {
        return verdict(request, judge, NO_INVENTORY, List.of(CLONES_EXHAUSTED), Map.of());
    }

    static Verdict collectorFailed(SwimaRequest request, Judge judge, String cause) {
        String message = "The software inventory could not be collected: " + cause + (cause.endsWith(".") ? "" : ".");
        Finding finding = new Finding(
                "collector", message, Result.ERROR, true, "Check the software inventory collector's log.", null);
        Map<String, String> facts =
                Map.of(Evidence.FACT, request.getReceivedAt().toString());
        return verdict(request, judge, NO_INVENTORY, List.of(finding), facts);
    }

    /** What the endpoint is told. */
    static Decision decision(Verdict verdict) {
        List<Finding> counted =
                verdict.getFindings().stream().filter(Finding::getEnforced).toList();
        String reason = counted.isEmpty()
                ? "The software passes policy."
                : counted.stream().limit(MAX_TOLD).map(Finding::getMessage).collect(Collectors.joining(" "))
                        + (counted.size() > MAX_TOLD ? " And " + (counted.size() - MAX_TOLD) + " more." : "");
        return new Decision(
                verdict.getId(),
                verdict.getResult(),
                verdict.getResult() == Result.COMPLIANT ? Access.ALLOWED : Access.RESTRICTED,
                reason,
                counted.stream()
                        .flatMap(finding -> finding.getRemediation().stream())
                        .distinct()
                        .limit(MAX_TOLD)
                        .toList());
    }

    private static void describe(SystemInfo system, Map<String, String> facts) {
        system.getOsProduct().ifPresent(product -> facts.put("osProduct", product));
        system.getOsVersion().ifPresent(version -> facts.put("osVersion", version));
        system.getDeviceId().ifPresent(id -> facts.put("deviceId", id));
    }

    private static Verdict verdict(
            SwimaRequest request, Judge judge, String subject, List<Finding> findings, Map<String, String> facts) {
        boolean erred = findings.stream().anyMatch(finding -> finding.getResult() == Result.ERROR);
        return identify(Verdict.newBuilder(), request, judge)
                .setResult(erred ? Result.ERROR : new Evaluation(findings).result())
                .setRejudged(request.getTrigger() == SwimaTrigger.REJUDGE)
                .setSubject(subject)
                .setFindings(findings)
                .setFacts(facts)
                .build();
    }

    private static Verdict.Builder identify(Verdict.Builder verdict, SwimaRequest request, Judge judge) {
        return verdict.setId(Text.derivedId(request.getId(), "verdict"))
                .setEndpoint(request.getEndpoint())
                .setValidator(Validator.NAME)
                .setPolicyVersion(judge.policyVersion())
                .setTime(request.getReceivedAt());
    }
}
