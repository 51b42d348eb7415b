#include "core/remote/web/answers.h"
#include "tests/bench/benches.h"
#include "tests/bench/far_end.h"
#include "tests/support/http_client.h"
#include "tests/support/program.h"
#include "tests/support/stored_room.h"
#include "tests/support/test_models.h"

#include <atomic>

namespace rackpanel::bench {
namespace {

/// rackctl serve with the web server on.
struct WebHolder
{
    explicit WebHolder(const QByteArray &links)
        : path(files.write("rack.json",
                           test::rackText(links, R"("web": {"listen": "127.0.0.1:)"
                                                     + QByteArray::number(port) + "\"}"))),
          key(test::StoredRoom(path).addKey("Bench"))
    {
        program.prints("is online");
        runFor(1000);
    }

    std::vector<std::unique_ptr<test::HttpClient>> openStreams(int count) const
    {
        std::vector<std::unique_ptr<test::HttpClient>> streams(count);
        for (std::unique_ptr<test::HttpClient> &stream : streams) {
            stream = std::make_unique<test::HttpClient>(port);
            stream->ask(test::HttpClient::request("GET events", key));
        }
        return streams;
    }

    void route(int input) const
    {
        const QByteArray body = R"({"outputs": [1], "input": )" + QByteArray::number(input) + '}';
        if (test::HttpClient(port).ask(test::HttpClient::request("POST route", key, body)).status
            != 200)
            qFatal("A route was not confirmed");
    }

    test::Scratch files;
    quint16 port = test::freePort();
    QString path;
    QByteArray key;
    test::Program program{{"serve", "--rack", path}, {}};
};

} // namespace

void web()
{
    FarEnd hardware;
    const test::Cable &cable = hardware.add("VS-808");
    std::atomic<double> firstByte = 0;
    QObject::connect(&cable.terminal(), &PseudoTerminal::received, [&] { firstByte = nowMs(); });
    const WebHolder holder(cable.link(R"({"id": "d1", "model": "VS-808"})"));

    QList<double> times;
    for (int round = 0; round < 101; ++round) {
        runFor(20);
        const double start = nowMs();
        holder.route(2 + round % 2);
        times << firstByte - start;
    }
    reportLatency("HTTP request to first byte", times, 3);

    QByteArray wanted = "nothing yet";
    int told = 0;
    double lastTold = 0;
    const auto clients = holder.openStreams(100);
    for (const auto &client : clients) {
        QObject::connect(client.get(), &QIODevice::readyRead, [&, socket = client.get()] {
            if (socket->readAll().contains(wanted)) {
                lastTold = nowMs();
                ++told;
            }
        });
    }
    times.clear();
    for (int round = 0; round < 101; ++round) {
        runFor(20);
        told = 0;
        wanted = R"("routes": {"1": )" + QByteArray::number(4 + round % 2);
        holder.route(4 + round % 2);
        runUntil([&told] { return told >= 100; });
        times << lastTold - answeredMs(cable);
    }
    reportLatency("Confirmation to 100 event streams", times, 10);

    qsizetype bytes = 0;
    // That loads the page's files here too, for their names.
    rackpanel::web::pageAnswer("/");
    for (const QString &name : QDir(":/web").entryList())
        bytes += test::HttpClient(holder.port)
                     .ask(test::HttpClient::request("GET /" + name.toUtf8(), {}))
                     .body.size();
    report("The page, with all its files",
           figure(static_cast<double>(bytes) / 1000) + " KB (target 100 KB)", bytes < 100'000);
}

void streams()
{
    FarEnd hardware;
    for (const Model &model : test::firstModels())
        hardware.add(model.name);
    const WebHolder holder(hardware.links());
    const auto clients = holder.openStreams(20);
    runFor(5000);
    reportIdle("Idle and polling, with 20 event streams", holder.program.processId());
}

} // namespace rackpanel::bench
