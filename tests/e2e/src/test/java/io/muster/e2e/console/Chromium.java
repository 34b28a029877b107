package io.muster.e2e.console;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import io.muster.e2e.harness.Muster;
import io.muster.testing.Outside;
import java.nio.file.Path;

/** The system's own Chromium, without a window. */
final class Chromium implements AutoCloseable {
    static final double TIMEOUT_MILLIS = 45_000;

    private final Playwright playwright;
    private final Browser browser;

    Chromium() {
        Path program = Outside.program("chromium");
        playwright = Playwright.create();
        browser = playwright.chromium().launch(new BrowserType.LaunchOptions().setExecutablePath(program));
        PlaywrightAssertions.setDefaultAssertionTimeout(TIMEOUT_MILLIS);
    }

    /** A tab with no cookies. */
    Tab open(Muster muster) {
        return new Tab(muster, browser.newPage());
    }

    @Override
    public void close() {
        playwright.close();
    }
}
