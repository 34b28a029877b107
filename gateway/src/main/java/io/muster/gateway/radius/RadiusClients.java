package io.muster.gateway.radius;

import io.netty.util.NetUtil;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the client at a source address. The narrowest range that holds it wins. */
final class RadiusClients {
    private final Map<AddressRange, RadiusClient> byRange = new HashMap<>();
    private final List<Integer> prefixLengths;

    /** Throws {@link IllegalArgumentException} with the name of a setting that cannot work. */
    RadiusClients(RadiusSettings settings) {
        settings.clients().forEach(this::add);
        settings.secret().ifPresent(secret -> {
            RadiusClient local = new RadiusClient("localhost", secret, false, false);
            byRange.putIfAbsent(AddressRange.of(NetUtil.LOCALHOST4.getAddress(), 32), local);
            byRange.putIfAbsent(AddressRange.of(NetUtil.LOCALHOST6.getAddress(), 128), local);
        });
        prefixLengths = byRange.keySet().stream()
                .map(AddressRange::prefixLength)
                .distinct()
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    boolean isEmpty() {
        return byRange.isEmpty();
    }

    Optional<RadiusClient> at(String host) {
        byte[] address = NetUtil.createByteArrayFromIpAddressString(host);
        if (address == null) {
            return Optional.empty();
        }
        for (int prefixLength : prefixLengths) {
            RadiusClient client = byRange.get(AddressRange.of(address, prefixLength));
            if (client != null) {
                return Optional.of(client);
            }
        }
        return Optional.empty();
    }

    private void add(String name, RadiusSettings.Client settings) {
        RadiusClient client = new RadiusClient(name, settings.secret(), settings.unsigned(), settings.authenticates());
        String key = "muster.radius.clients." + name + ".addresses: ";
        for (String text : settings.addresses()) {
            AddressRange range = AddressRange.parse(text)
                    .orElseThrow(() -> new IllegalArgumentException(
                            key + "\"" + text + "\" is not an IP address or a range such as 192.0.2.0/24"));
            RadiusClient other = byRange.put(range, client);
            if (other != null && !other.equals(client)) {
                throw new IllegalArgumentException(key + text + " already belongs to the client " + other);
            }
        }
    }
}
