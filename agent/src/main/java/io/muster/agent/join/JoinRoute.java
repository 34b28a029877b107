package io.muster.agent.join;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.muster.agent.broker.TlsSettings;
import io.muster.agent.host.Causes;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import javax.net.ssl.HttpsURLConnection;
import org.jspecify.annotations.Nullable;

/** The server's {@code POST /api/v1/join}. */
public final class JoinRoute {
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");
    private static final Set<Integer> WORTH_RETRYING = Set.of(408, 429);
    private static final int TIMEOUT_MILLIS = 30_000;
    private static final int MAX_ANSWER = 1024 * 1024;

    private final JsonFactory json = new JsonFactory();
    private final URI uri;
    private final @Nullable TlsSettings tls;

    /** What the server says of itself. Either may be empty. */
    record Welcome(String server, String ca) {}

    /** With no {@code tls}, the server's certificate must chain to one that the Java runtime trusts. */
    public JoinRoute(URI base, @Nullable TlsSettings tls) throws JoinRefusedException {
        String host = base.getHost();
        boolean local = "http".equalsIgnoreCase(base.getScheme())
                && host != null
                && LOOPBACK.matcher(host).matches();
        if (host == null || !(local || "https".equalsIgnoreCase(base.getScheme()))) {
            throw new JoinRefusedException("--join-url must start with https://, unless it names this machine");
        }
        this.uri = base.resolve(base.getRawPath().replaceFirst("(/api/v1(/join)?)?/?$", "") + "/api/v1/join");
        this.tls = tls;
    }

    /** Claims a name. The same claim may be made again, so an answer that is lost does no harm. */
    Welcome claim(String token, String name, String passwordHash) throws IOException {
        HttpURLConnection http = (HttpURLConnection) uri.toURL().openConnection();
        int status;
        Map<String, String> answer;
        try {
            post(http, token, name, passwordHash);
            status = http.getResponseCode();
            answer = textFields(status < 400 ? http.getInputStream() : http.getErrorStream());
        } catch (IOException e) {
            throw new IOException("no answer from " + uri + ": " + Causes.of(e), e);
        } finally {
            http.disconnect();
        }
        if (status == HttpURLConnection.HTTP_CREATED && answer.containsKey("endpoint")) {
            return new Welcome(answer.getOrDefault("server", ""), answer.getOrDefault("ca", ""));
        }
        String cause = "could not join as " + name + ": " + uri + " answered " + status
                + (answer.containsKey("detail") ? ": " + answer.get("detail") : "");
        throw status >= 500 || WORTH_RETRYING.contains(status)
                ? new IOException(cause)
                : new JoinRefusedException(cause);
    }

    private void post(HttpURLConnection http, String token, String name, String passwordHash) throws IOException {
        if (tls != null && http instanceof HttpsURLConnection https) {
            https.setSSLSocketFactory(tls.socketFactory());
        }
        // The token is for this server alone.
        http.setInstanceFollowRedirects(false);
        http.setConnectTimeout(TIMEOUT_MILLIS);
        http.setReadTimeout(TIMEOUT_MILLIS);
        http.setRequestProperty("Authorization", "Bearer " + token);
        http.setRequestProperty("Content-Type", "application/json");
        http.setRequestProperty("Accept", "application/json, application/problem+json");
        http.setRequestMethod("POST");
        http.setDoOutput(true);
        try (JsonGenerator body = json.createGenerator(http.getOutputStream())) {
            body.writeStartObject();
            body.writeStringField("endpoint", name);
            body.writeStringField("passwordHash", passwordHash);
            body.writeEndObject();
        }
    }

    /** The strings of a JSON object; none for another body, such as a proxy's error page. */
    private Map<String, String> textFields(@Nullable InputStream body) throws IOException {
        Map<String, String> fields = new HashMap<>();
        try (JsonParser parser = json.createParser(body == null ? new byte[0] : body.readNBytes(MAX_ANSWER))) {
            parser.nextToken();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                if (parser.nextToken() == JsonToken.VALUE_STRING) {
                    fields.put(name, parser.getText());
                }
                parser.skipChildren();
            }
            return fields;
        } catch (JsonProcessingException notJson) {
            return Map.of();
        }
    }
}
