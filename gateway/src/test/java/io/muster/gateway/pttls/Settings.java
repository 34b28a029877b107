package io.muster.gateway.pttls;

import io.quarkus.runtime.configuration.DurationConverter;
import io.smallrye.config.WithDefault;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The listener's settings without Quarkus, which implements the interface only when it builds an application. */
final class Settings {
    private Settings() {}

    /** Takes name=value. The last of a name wins, and the rest have their defaults. */
    static PtTlsSettings of(List<String> given) {
        Map<String, String> texts = new HashMap<>();
        given.stream().map(setting -> setting.split("=", 2)).forEach(setting -> texts.put(setting[0], setting[1]));
        Map<Method, Object> values = new HashMap<>();
        for (Method method : PtTlsSettings.class.getMethods()) {
            String name = method.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
            values.put(method, convert(method, texts.remove(name)));
        }
        if (!texts.isEmpty()) {
            throw new AssertionError("No such settings: " + texts.keySet());
        }
        return (PtTlsSettings) Proxy.newProxyInstance(
                Settings.class.getClassLoader(),
                new Class<?>[] {PtTlsSettings.class},
                (proxy, method, arguments) -> values.get(method));
    }

    private static Object convert(Method method, String given) {
        Class<?> type = method.getReturnType();
        if (type == Optional.class) {
            return Optional.ofNullable(given).map(Path::of);
        }
        String text = given == null ? method.getAnnotation(WithDefault.class).value() : given;
        if (type == Duration.class) {
            return DurationConverter.parseDuration(text);
        }
        return type == int.class ? (Object) Integer.valueOf(text) : (Object) Long.valueOf(text);
    }
}
