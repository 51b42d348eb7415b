#pragma once

#include "tests/cli/venue.h"
#include "tests/support/http_client.h"

#include <QJsonDocument>

namespace rackpanel::test {

/// A held Venue with the web server on, the preset "Show", the sequence "Scan", and a key "Anna"
/// that may operate.
struct WebVenue : Venue
{
    WebVenue()
    {
        files.write(
            "presets/show.json",
            presetText("Show",
                       R"("hall": {"routes": {"1": 5}}, "power": {"relays": {"1": "on"}})"));
        files.write("presets/scan.json", sequenceText("Scan", {"hall 2 3", "1h", "power 2 on"}));
        edit(R"("links")",
             R"("web": {"listen": "127.0.0.1:)" + QByteArray::number(port) + R"("}, "links")");
        key = addKey("Anna", "operate");
        hold();
    }

    QByteArray addKey(const QString &name, const QString &may) const
    {
        const Ending made = run("--json keys add " + name + " --may " + may);
        return QJsonDocument::fromJson(made.out.toUtf8())["key"].toString().toUtf8();
    }

    /// Adds a key for the group "Lectern", which has "Talk", the sequence "Warm up" and "Goodbye",
    /// which asks first.
    QByteArray addLectern() const
    {
        const auto add = [this](const QString &file, QByteArray text, const QByteArray &keys) {
            files.write("presets/" + file,
                        text.replace(R"("name")", R"("group": "Lectern", )" + keys + R"("name")"));
        };
        add("talk.json",
            presetText("Talk", R"("hall": {"routes": {"1": 2}}, "power": {"relays": {"3": "on"}})"),
            R"("order": 1, )");
        add("warm.json", sequenceText("Warm up", {"power 4 on", "1h", ">Show"}), R"("order": 2, )");
        add("bye.json", presetText("Goodbye", R"("power": {"relays": {"3": "off", "4": "off"}})"),
            R"("order": 3, "confirm": true, )");
        return addKey("Podium", "recall --group lectern");
    }

    HttpReply ask(const QByteArray &line, const QByteArray &body = {},
                  const QByteArray &headers = {}) const
    {
        return HttpClient(port).ask(HttpClient::request(line, key, body, headers));
    }

    /// By default with Anna's key.
    std::unique_ptr<HttpClient> stream(const QByteArray &other = {}) const
    {
        auto client = std::make_unique<HttpClient>(port);
        client->ask(HttpClient::request("GET events", other.isEmpty() ? key : other));
        return client;
    }

    quint16 port = freePort();
    QByteArray key;
};

} // namespace rackpanel::test
