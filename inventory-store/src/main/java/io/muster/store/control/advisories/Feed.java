package io.muster.store.control.advisories;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLConnection;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A URL that advisories are fetched from. */
record Feed(URI url) {
    private static final Set<String> SCHEMES = Set.of("https", "http", "file");
    private static final int TIMEOUT_MILLIS = (int) Duration.ofSeconds(60).toMillis();

    /**
     * How a fetch ended.
     *
     * @param etag of a copy that was imported whole
     */
    record FetchResult(@Nullable String etag, @Nullable String error) {}

    Feed {
        if (url.getScheme() == null || !SCHEMES.contains(url.getScheme()) || url.isOpaque()) {
            throw new IllegalArgumentException(
                    "Each of muster.advisories.urls must start with https://, http:// or file:/");
        }
    }

    /** The URL without its password and query, which may be secrets. */
    String name() {
        String authority = Objects.requireNonNullElse(url.getRawAuthority(), "");
        return url.getScheme() + "://" + authority.substring(authority.lastIndexOf('@') + 1) + url.getRawPath();
    }

    /** Uses URLConnection because, unlike HttpClient, it can time out in the middle of a body. */
    FetchResult fetch(@Nullable String etag, Function<InputStream, ImportReport> importer) {
        try {
            URLConnection connection = open(etag);
            if (connection instanceof HttpURLConnection http && http.getResponseCode() != HttpURLConnection.HTTP_OK) {
                int status = http.getResponseCode();
                http.disconnect();
                return status == HttpURLConnection.HTTP_NOT_MODIFIED
                        ? new FetchResult(etag, null)
                        : new FetchResult(null, "The server answered " + status + ".");
            }
            try (InputStream body = connection.getInputStream()) {
                String tag = connection instanceof HttpURLConnection
                        ? connection.getHeaderField("ETag")
                        : connection.getLastModified() + "/" + connection.getContentLengthLong();
                if (tag != null && tag.equals(etag)) {
                    return new FetchResult(etag, null);
                }
                ImportReport report = importer.apply(body);
                return report.failed() == 0 ? new FetchResult(tag, null) : failure(report);
            }
        } catch (UnknownHostException e) {
            return new FetchResult(null, "The host name cannot be resolved.");
        } catch (IOException e) {
            return new FetchResult(
                    null, "Cannot fetch it: " + String.valueOf(e.getMessage()).replace(url.toString(), name()));
        }
    }

    private URLConnection open(@Nullable String etag) throws IOException {
        URLConnection connection = url.toURL().openConnection();
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        connection.setRequestProperty("Accept", "*/*");
        if (etag != null) {
            connection.setRequestProperty("If-None-Match", etag);
        }
        if (url.getUserInfo() != null) {
            byte[] login = url.getUserInfo().getBytes(StandardCharsets.UTF_8);
            connection.setRequestProperty(
                    "Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
        }
        return connection;
    }

    private static FetchResult failure(ImportReport report) {
        ImportReport.FileError first = report.errors().get(0);
        return new FetchResult(
                null,
                report.read() + " records were read and " + report.failed() + " refused. " + first.file() + ": "
                        + first.message());
    }

    @Override
    public String toString() {
        return name();
    }
}
