package io.muster.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.api.Api;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import picocli.CommandLine.Command;

@Command(
        name = "console",
        description = "Print a link that signs one browser in to the console.",
        footer = {"", "Example:", "  xdg-open \"$(muster console)\""})
public final class ConsoleCommand implements Runnable {
    private final Context context;

    public ConsoleCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        Api api = context.api();
        JsonNode link = api.call("POST", Route.of("sign-in-links"), Api.Body.NONE);
        String url = api.instance().url() + Json.text(link, "path");
        context.show(Json.object().put("url", url).put("expiresAt", Json.text(link, "expiresAt")), shown -> {
            context.terminal().print(url);
            String expiry = Cells.time("expiresAt", context.clock()).apply(shown);
            context.terminal().remark("The link works once, until " + expiry + ".");
        });
    }
}
