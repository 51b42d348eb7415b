#include "tests/bench/benches.h"
#include "tests/bench/far_end.h"
#include "tests/support/broker.h"

#include <atomic>

namespace rackpanel::bench {
namespace {

/// A client that writes literal packets, so that the baseline has nothing of ours in it.
struct BareClient : test::HttpClient
{
    explicit BareClient(const test::Broker &broker) : HttpClient(broker.port)
    {
        send(0x10, text("MQTT") + QByteArray("\4\2\0\0", 4) + text({}));
        waitForReadyRead();
        readAll();
    }

    static QByteArray text(const QByteArray &bytes)
    {
        return QByteArray(1, '\0') + static_cast<char>(bytes.size()) + bytes;
    }

    void send(quint8 type, const QByteArray &body)
    {
        write(QByteArray(1, static_cast<char>(type)) + static_cast<char>(body.size()) + body);
        flush();
    }

    void publish(const QByteArray &topic, const QByteArray &payload)
    {
        send(0x30, text(topic) + payload);
    }

    void subscribe(const QByteArray &filter)
    {
        send(0x82, QByteArray("\0\1", 2) + text(filter) + '\0');
        waitForReadyRead();
        readAll();
    }
};

/// rackctl serve on a rack of its own, with the presets "0" and "1".
struct Room
{
    Room(const test::Broker &broker, const QByteArray &links, int number)
    {
        const QByteArray mqtt = R"("mqtt": {"control": true, "groups": ["all"], "broker": ")"
                                + broker.address() + R"(", "topic": "room/)"
                                + QByteArray::number(number) + "\"}";
        for (const int round : {0, 1})
            files.write(QString("presets/%1.json").arg(round),
                        test::presetText(QByteArray::number(round),
                                         R"("d1": {"routes": {"1": )"
                                             + QByteArray::number(2 + round) + "}}"));
        holder = std::make_unique<test::Program>(
            QStringList{"serve", "--rack", files.write("rack.json", test::rackText(links, mqtt))},
            QString());
        if (!holder->prints("bridge is connected"))
            qFatal("A room did not connect");
    }

    test::Scratch files;
    std::unique_ptr<test::Program> holder;
};

struct GroupCost
{
    double ms = 0;
    double cpuMs = 0;
};

GroupCost recallInRooms(int count)
{
    constexpr int rounds = 101;
    const test::Broker broker;
    std::vector<std::unique_ptr<Room>> all(count);
    for (int number = 0; number < count; ++number)
        all[number] = std::make_unique<Room>(
            broker,
            R"({"port": "sim", "poll_ms": 0, "devices": [{"id": "d1", "model": "VS-808"}]})",
            number);
    BareClient sender(broker);
    BareClient listener(broker);
    listener.subscribe("room/+/result");
    runFor(6000);
    const auto cpuMs = [&] {
        double sum = processCpuMs(broker.program->processId());
        for (const std::unique_ptr<Room> &room : all)
            sum += processCpuMs(room->holder->processId());
        return sum;
    };
    const double cpuBefore = cpuMs();
    QList<double> times;
    for (int round = 0; round < rounds; ++round) {
        runFor(100);
        QByteArray results;
        const double start = nowMs();
        sender.publish("all/recall", QByteArray::number(round % 2));
        runUntil([&] { return (results += listener.readAll()).count(R"("ok": true)") == count; });
        times << nowMs() - start;
    }
    return {quantile(times), (cpuMs() - cpuBefore) / rounds};
}

} // namespace

void mqtt()
{
    FarEnd hardware;
    const test::Cable &cable = hardware.add("VS-808");
    std::atomic<double> firstByte = 0;
    QObject::connect(&cable.terminal(), &PseudoTerminal::received, [&] { firstByte = nowMs(); });
    const test::Broker broker;
    const Room room(broker, cable.link(R"({"id": "d1", "model": "VS-808"})"), 0);
    BareClient sender(broker);
    BareClient listener(broker);
    listener.subscribe("bare");
    runFor(1000);
    QList<double> bare;
    QList<double> times;
    for (int round = 0; round < 101; ++round) {
        double start = nowMs();
        sender.publish("bare", "1");
        listener.waitForReadyRead();
        bare << nowMs() - start;
        listener.readAll();
        runFor(60);
        start = nowMs();
        sender.publish("room/0/device/d1/output/1/set", QByteArray::number(2 + round % 2));
        runFor(60);
        if (firstByte < start)
            qFatal("A command sent nothing");
        times << firstByte - start;
    }
    report("Bare publish and subscribe", figure(quantile(bare), 2) + " ms", true);
    reportLatency("MQTT command to first byte", times, std::round(100 * quantile(bare)) / 100 + 2);
}

void rooms()
{
    const GroupCost few = recallInRooms(10);
    const GroupCost many = recallInRooms(100);
    report("Group recall: time",
           QString("%1 ms for 100 rooms, %2 ms for 10 (target 1000 ms)")
               .arg(figure(many.ms), figure(few.ms)),
           many.ms < 1000);
    report("Group recall: cost",
           QString("%1 ms of processor time a room with 100, %2 ms with 10")
               .arg(figure(many.cpuMs / 100, 2), figure(few.cpuMs / 10, 2)),
           many.cpuMs / 100 <= 1.25 * few.cpuMs / 10);
}

} // namespace rackpanel::bench
