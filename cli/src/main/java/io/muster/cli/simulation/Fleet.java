package io.muster.cli.simulation;

import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** Servers, laptops and desktops. The same seed gives the same fleet, and a larger fleet starts with the smaller. */
public final class Fleet implements AutoCloseable {
    private static final int AT_ONCE = 8;
    /** Each open connection takes a thread and a file descriptor. */
    private static final int MOST_CONNECTED = 200;

    private static final List<String> ROLES = List.of(
            "web", "laptop", "db", Enrollments.DESKTOP, "web", "build", "laptop", "web", Enrollments.DESKTOP, "web");

    private final List<Member> members = new ArrayList<>();
    private final SplittableRandom random;
    private final Semaphore idle = new Semaphore(AT_ONCE);
    private final ExecutorService workers = Executors.newFixedThreadPool(AT_ONCE);

    public Fleet(Enrollments enrollments, int size, int packages, long seed) {
        random = new SplittableRandom(seed);
        for (int i = 0; i < size; i++) {
            String role = ROLES.get(i % ROLES.size());
            String name = String.format(Locale.ROOT, "%s%s-%04d", Enrollments.PREFIX, role, i + 1);
            SplittableRandom own = random.split();
            if (role.equals(Enrollments.DESKTOP)) {
                members.add(new DesktopMember(enrollments.api(), name, own));
                continue;
            }
            Map<String, String> labels = Map.of("role", role, "env", own.nextInt(4) == 0 ? "staging" : "prod");
            Distribution distribution = switch (role) {
                case "laptop" -> Distribution.UBUNTU;
                case "db" -> Distribution.ALMALINUX;
                default -> Distribution.DEBIAN;
            };
            members.add(new LinuxMember(
                    () -> enrollments.enroll(name, labels),
                    distribution,
                    distribution.machine(role, packages, own),
                    own,
                    !role.equals("laptop") && i < MOST_CONNECTED));
        }
    }

    /** Has every member assessed once, and returns how many got full access. The first failure ends it. */
    public int join(Runnable onEach) throws InterruptedException {
        CompletionService<Boolean> joining = new ExecutorCompletionService<>(workers);
        int pending = members.stream()
                .map(member -> joining.submit(member::join))
                .toList()
                .size();
        int admitted = 0;
        try {
            for (; pending > 0; pending--) {
                admitted += joining.take().get() ? 1 : 0;
                onEach.run();
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Failure failure
                    ? failure
                    : unassessed(e.getCause() == null ? e : e.getCause());
        }
        return admitted;
    }

    /** Starts a change on some member. It blocks while the server is behind, so no backlog grows. */
    public void changeOne(Runnable onAssessed, Consumer<Failure> onFailure) throws InterruptedException {
        Member member = members.get(random.nextInt(members.size()));
        idle.acquire();
        workers.execute(() -> {
            try {
                member.change();
                onAssessed.run();
            } catch (IOException e) {
                onFailure.accept(unassessed(e));
            } catch (Failure failure) {
                onFailure.accept(failure);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } finally {
                idle.release();
            }
        });
    }

    /** Waits for the changes that have been started. */
    public void settle() throws InterruptedException {
        idle.acquire(AT_ONCE);
        idle.release(AT_ONCE);
    }

    @Override
    public void close() {
        workers.shutdownNow();
        members.forEach(Member::close);
    }

    private static Failure unassessed(Throwable cause) {
        return new Failure(Exit.UNAVAILABLE, "A simulated endpoint was not assessed: " + Failure.causeOf(cause) + ".");
    }
}
