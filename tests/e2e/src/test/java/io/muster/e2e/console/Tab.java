package io.muster.e2e.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import io.muster.e2e.harness.Muster;
import java.util.ArrayList;
import java.util.List;

/** The console as a person finds things in it: by role and by name. Closing it fails if any script has failed. */
final class Tab implements AutoCloseable {
    private final Muster muster;
    private final Page page;
    private final List<String> faults = new ArrayList<>();

    Tab(Muster muster, Page page) {
        this.muster = muster;
        this.page = page;
        page.setDefaultTimeout(Chromium.TIMEOUT_MILLIS);
        page.onPageError(faults::add);
        page.onConsoleMessage(message -> {
            // The browser also logs each refusal of the API, which tests provoke.
            if (message.type().equals("error") && !message.text().startsWith("Failed to load resource")) {
                faults.add(message.text());
            }
        });
    }

    static String signInLink(Muster muster) {
        return muster.url()
                + muster.api()
                        .post("/sign-in-links", null)
                        .expect(201)
                        .json()
                        .path("path")
                        .asText();
    }

    Tab signIn() {
        page.navigate(signInLink(muster));
        assertThat(title()).hasText("Overview");
        return this;
    }

    /** Goes to an address within the console, such as {@code /policy}. */
    void go(String address) {
        page.navigate(muster.url() + "/#" + address);
    }

    Page page() {
        return page;
    }

    Locator title() {
        return page.locator("h1");
    }

    Locator main() {
        return page.getByRole(AriaRole.MAIN);
    }

    Locator section(String name) {
        return named(page.getByLabel("Sections"), AriaRole.LINK, name);
    }

    Locator link(String name) {
        return named(main(), AriaRole.LINK, name);
    }

    Locator button(String name) {
        return named(main(), AriaRole.BUTTON, name);
    }

    Locator field(String label) {
        return main().getByLabel(label, new Locator.GetByLabelOptions().setExact(true));
    }

    Locator row(String text) {
        return main().getByRole(AriaRole.ROW).filter(new Locator.FilterOptions().setHasText(text));
    }

    Locator dialog() {
        return page.getByRole(AriaRole.DIALOG);
    }

    void confirm(String verb) {
        named(dialog(), AriaRole.BUTTON, verb).click();
    }

    @Override
    public void close() {
        page.close();
        assertEquals(List.of(), faults);
    }

    private static Locator named(Locator within, AriaRole role, String name) {
        return within.getByRole(
                role, new Locator.GetByRoleOptions().setName(name).setExact(true));
    }
}
