package io.muster.e2e.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static io.muster.e2e.harness.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.e2e.pttls.OnePackage;
import io.muster.e2e.pttls.ScriptedEndpoint;
import io.muster.testing.Outside;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ConsoleIT {
    private static final String MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";

    private static Chromium chromium;
    private static Muster muster;

    @AutoClose
    private final Tab tab = chromium.open(muster);

    @BeforeAll
    static void launch() {
        muster = Muster.shared();
        chromium = new Chromium();
    }

    @AfterAll
    static void quit() {
        muster.setPolicy("{}");
        if (chromium != null) {
            chromium.close();
        }
    }

    @Test
    void anOperatorFindsAnEndpointTriesARuleAppliesItAndSeesTheVerdictChange() {
        try (ScriptedEndpoint endpoint = OnePackage.stored(muster, "rsh-server", "0.17");
                Tab watcher = chromium.open(muster).signIn()) {
            watcher.section("Endpoints").click();
            watcher.field("Search").fill(endpoint.name());
            watcher.link(endpoint.name()).click();
            assertThat(watcher.field("Summary")).containsText("✓compliant");
            watcher.page().evaluate("window.neverReloaded = true");

            tab.signIn().section("Policy").click();
            tab.field("Policy in YAML").fill("""
                    software:
                      - id: no-rsh
                        forbid: {name: rsh-server}
                        remediation: Use ssh.
                    """);
            tab.button("Dry run").click();
            assertThat(tab.row(endpoint.name())).containsText("✓compliant✕noncompliant");
            assertThat(watcher.field("Summary")).containsText("✓compliant");
            tab.button("Apply").click();
            assertThat(tab.dialog()).containsText("would no longer be compliant");
            tab.confirm("Apply");
            assertThat(tab.main()).containsText("is in force");

            assertThat(watcher.field("Summary")).containsText("✕noncompliant");
            assertThat(watcher.main()).containsText("no-rsh");
            assertThat(watcher.main()).containsText("Remedy: Use ssh.");
            assertEquals(true, watcher.page().evaluate("window.neverReloaded"));
        }
    }

    @Test
    void aPackageNamedWithHtmlIsTextOnEveryPageThatShowsIt() {
        try (ScriptedEndpoint endpoint = OnePackage.stored(muster, "bash", "5.2")) {
            tab.signIn();
            endpoint.install(MARKUP, "1.0").assess();
            assertShownAsText();
            tab.field("Latest changes")
                    .getByText(endpoint.name(), new Locator.GetByTextOptions().setExact(true))
                    .first()
                    .click();
            tab.link("Timeline").click();
            assertThat(tab.main()).containsText("Software changes");
            assertShownAsText();
            tab.link("Software").click();
            assertThat(tab.field("Go back in time")).isVisible();
            assertShownAsText();
            tab.link(MARKUP).click();
            assertThat(tab.title()).hasText(MARKUP);
            assertThat(tab.row("1.0")).containsText(endpoint.name());
        }
    }

    @Test
    void whoIsExposedSaysWhoCouldNotBeChecked() {
        muster.freshenAdvisories();
        ScratchAgent agent = new ScratchAgent(muster, "vendor");
        agent.system().install("freshly-advised", "2-1~ppa1");
        agent.once().succeeded();
        eventually(() -> assertEquals(1, agent.storedSoftware().size()));

        tab.signIn().go("/vulnerabilities/TEST-fresh");
        assertThat(tab.main()).containsText("could not be checked");
        tab.link("See why").click();
        assertThat(tab.title()).hasText("Not checked for vulnerabilities");

        tab.go("/endpoints/" + agent.name() + "/vulnerabilities");
        tab.main().getByText("0 checked, 1 not").click();
        assertThat(tab.row("freshly-advised")).containsText("another vendor's build");
    }

    @Test
    void theTimelineLeadsToTheSoftwareOfThatMoment() {
        try (ScriptedEndpoint endpoint = OnePackage.stored(muster, "openssl", "3.0.1")) {
            endpoint.install("nmap", "7.93").assess();
            endpoint.install("openssl", "3.0.2").assess();
            tab.signIn().go("/endpoints/" + endpoint.name() + "/timeline");
            assertThat(tab.row("3.0.2")).isVisible();
            tab.row("installed nmap").locator("a").first().click();
            assertThat(tab.main()).containsText("changed openssl 3.0.1 → 3.0.2");
            assertThat(tab.row("openssl")).containsText("3.0.1");
            tab.button("Now").click();
            assertThat(tab.row("openssl")).containsText("3.0.2");

            Path sbom = tab.page()
                    .waitForDownload(() -> tab.link("Export CycloneDX").click())
                    .path();
            eventually(() -> assertTrue(Files.readString(sbom).contains("CycloneDX")));
        }
    }

    @Test
    void aMistakeIsMarkedOnItsLineAndAnEditOutlivesAReloadAndAnotherOperatorsVersion() {
        String mine = "health:\n  firewall: false\n";
        tab.signIn().go("/policy");
        tab.field("Policy in YAML").fill("health:\n  firewal: false\n");
        assertThat(tab.button("Line 2")).isVisible();
        assertThat(tab.main().locator(".mistakes")).containsText("firewall");
        tab.field("Policy in YAML").fill(mine);
        tab.page().reload();
        assertThat(tab.field("Policy in YAML")).hasValue(mine);

        long theirs = muster.setPolicy("health:\n  automaticUpdates: false\n");
        tab.button("Apply").click();
        tab.confirm("Apply");
        assertThat(tab.main()).containsText("put version " + theirs + " in force while you were editing");
        assertThat(tab.main().locator("del")).hasText("-   automaticUpdates: false");
        assertThat(tab.field("Policy in YAML")).hasValue(mine);
        assertEquals(theirs, muster.api().get("/policy").json().path("version").asLong());
    }

    @Test
    void versionsAreComparedAndRestored() {
        long first = muster.setPolicy("# a\n# b\n# c\nhealth: {firewall: true}\n");
        muster.setPolicy("# a\n# c\n# d\nhealth: {firewall: true}\n");
        tab.signIn().go("/policy/versions");
        assertThat(tab.field("Differences").locator("> *"))
                .hasText(new String[] {"# a", "- # b", "# c", "+ # d", "health: {firewall: true}"});
        tab.button("Restore version " + first).click();
        tab.confirm("Restore");
        assertThat(tab.main()).containsText("Version " + first + " is in force again, as version " + (first + 2));
        assertThat(tab.main().locator("ins")).hasText("+ # b");
    }

    @Test
    void theCommandThatEnrollmentEndsInBringsTheEndpointIn() throws IOException {
        String name = Scratch.name("it's $(a) laptop");
        tab.signIn().go("/enrollment");
        tab.field("Name").fill(name);
        tab.field("Labels").fill("env=prod, site=Bonn, Germany");
        tab.button("Enroll").click();
        String command = tab.field("Command for the endpoint").textContent();

        Path directory = Scratch.directory("pasted");
        Path jar = Outside.project().resolve("agent/target/muster-agent.jar");
        Files.createSymbolicLink(directory.resolve(jar.getFileName()), jar);
        Path root = new ScratchSystem(directory).install("bash", "5.2").root();
        Child.start(directory, Map.of(), List.of("sh", "-c", command + " --once --state state --root \"$0\"", root))
                .succeeded();

        assertThat(tab.main()).containsText(name + " has connected and been assessed.");
        assertEquals(
                Api.JSON.valueToTree(Map.of("env", "prod", "site", "Bonn, Germany")),
                muster.api().get("/endpoints/" + Api.encode(name) + "/labels").json());
    }

    @Test
    void aSubscriberIsAddedAndDeletedAndARefusalLeadsToItsField() {
        String name = Scratch.name("cmdb");
        tab.signIn().go("/subscribers");
        tab.field("Name").fill("not a name");
        tab.button("Add subscriber").click();
        assertThat(tab.field("Name")).hasAttribute("aria-invalid", "true");
        assertThat(tab.field("Name")).isFocused();
        tab.field("Name").fill(name);
        tab.field("verdict changed").check();
        tab.field("Name").press("Enter");
        assertThat(tab.row(name)).containsText("verdict changed");
        tab.button("Delete " + name).click();
        tab.confirm("Delete");
        eventually(() -> muster.api().get("/subscriptions/" + name).expect(404));
    }

    @Test
    void aViewerSignsInByKeyboardIsOfferedNoChangeAndIsSignedOutWithTheToken() {
        String name = Scratch.name("auditor");
        String token = muster.api()
                .post("/tokens", Map.of("name", name, "role", "viewer"))
                .expect(201)
                .json()
                .path("token")
                .asText();
        tab.go("/policy");
        assertThat(tab.field("Token")).isFocused();
        tab.page().keyboard().insertText(token);
        tab.page().keyboard().press("Enter");
        assertThat(tab.button("Dry run")).isVisible();
        assertThat(tab.button("Apply")).hasCount(0);
        tab.section("Software").press("Enter");
        assertThat(tab.title()).hasText("Software");
        assertThat(tab.title()).isFocused();

        muster.api().delete("/tokens/" + name).expect(204);
        eventually(() -> muster.anonymous().as(token).get("/endpoints").expect(401));
        tab.go("/endpoints");
        assertThat(tab.main()).containsText("Your session has ended.");
    }

    @Test
    void everyPageFitsAPhoneInTheDark() {
        try (ScriptedEndpoint endpoint =
                OnePackage.stored(muster, "a-very-long-name-".repeat(12), "1:2.3.4-5+deb12u6")) {
            Page page = tab.page();
            page.setViewportSize(360, 740);
            page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
            tab.signIn();
            assertThat(page.locator("body")).hasCSS("background-color", "rgb(16, 19, 25)");
            String own = "/endpoints/" + endpoint.name();
            for (String address : List.of(
                    "/endpoints",
                    own,
                    own + "/software",
                    own + "/timeline",
                    own + "/vulnerabilities",
                    own + "/manage",
                    "/software",
                    "/vulnerabilities",
                    "/policy",
                    "/policy/versions",
                    "/subscribers",
                    "/enrollment",
                    "/enrollment/join-tokens",
                    "/")) {
                page.evaluate("document.querySelector('h1').remove()");
                tab.go(address);
                assertThat(tab.title()).isVisible();
                assertEquals(List.of(), page.locator(".notice.bad").allTextContents(), address);
                assertEquals(360, page.evaluate("document.documentElement.scrollWidth"), address);
            }
        }
    }

    private void assertShownAsText() {
        assertThat(tab.link(MARKUP)).isVisible();
        assertThat(tab.main().locator("img, b")).hasCount(0);
    }
}
