#include "core/rack/state_capture.h"
#include "core/seat/command_wire.h"
#include "core/seat/seat_event_queue.h"
#include "core/seat/seat_wire.h"
#include "core/seat/server/command_server.h"
#include "core/seat/server/seat_connection.h"
#include "core/seat/server/seat_session.h"
#include "core/seat/server/services.h"
#include "tests/support/simulated_rack.h"
#include "tests/support/suite.h"

#include <QLocalSocket>

namespace rackpanel::test {

class SeatWireTest : public QObject
{
    Q_OBJECT

    static inline const QByteArray click =
        R"([7,1,[0,["w","",0,0],"",null,null,0],[1,[[["hall",2,[0,[5]]]],0,)"
        R"([0,["","",0,0],"",null,null,0],"","",null,0,0,0]]])";

    /// A holder, and a seat that speaks by hand.
    struct Bench : SimulatedRack
    {
        Bench()
        {
            VERIFY_OK(server.listen(files.path("socket")));
            seat.connectToServer(files.path("socket"));
            seat.write(wire::encode(wire::Attach{wire::seatProtocolId()})
                       + wire::encodeCall({.id = 1}));
        }
        ~Bench() { server.dismissSeats(); }
        Q_DISABLE_COPY_MOVE(Bench)

        Services services;
        QPointer<SeatTransport> session;
        CommandServer server{{}, [this] {
                                 auto made = createSeatSession(*dispatcher, services);
                                 session = made.get();
                                 return made;
                             }};
        QLocalSocket seat;
    };

private slots:
    void aClickHasThisForm()
    {
        const Request request{.changes = {{"hall", 2, Route{5}}}};
        QCOMPARE(
            wire::encodeCall({.id = 7, .revision = 1, .origin = {.by = "w"}, .request = request}),
            click + '\n');
        QCOMPARE(std::get<Request>(wire::decodeCall(click)->request).changes, request.changes);
    }

    void whatDoesNotFitIsNeverGuessedAt_data()
    {
        QTest::addColumn<QByteArray>("from");
        QTest::addColumn<QByteArray>("to");
        const auto row = [](const char *name, const QByteArray &from, const QByteArray &to) {
            QTest::newRow(name) << from << to;
        };
        row("a field more", "[5]", "[5,1]");
        row("a field less", "[5]", "[]");
        row("an action that does not exist", "[0,[5]]", "[99,[5]]");
        row("a kind that does not exist", "]]]],0,", "]]]],9,");
        row("a fraction", "[5]", "[5.5]");
        row("a number that would wrap", "[5]", "[4294967301]");
        row("text for a number", "[5]", R"(["5"])");
        row("two for a truth value", "null,0,0,0]", "null,0,0,2]");
    }

    void whatDoesNotFitIsNeverGuessedAt()
    {
        QFETCH(const QByteArray, from);
        QFETCH(const QByteArray, to);
        QVERIFY(!wire::decodeCall(QByteArray(click).replace(from, to)));
    }

    void theStateArrivesAsItWas()
    {
        SimulatedRack rig;
        rig.submit({{"power", 3, StartTimer{60s}}, {"hall", 1, Route{offInput}}});
        rig.rack->locks().setClientLock("hall", 2, "10.0.0.1", {});
        rig.setPlugged("foyer", false);
        const RackState state = captureState(*rig.rack);
        const auto layout = std::get<events::Layout>(*wire::decodeEvent(wire::encodeEvent(
            events::Layout{.config = state.config, .devices = state.devices.values()})));
        QVERIFY(layout.devices == state.devices.values());
        QCOMPARE(layout.config.device("hall")->labels, state.config.device("hall")->labels);
    }

    void aSeatThatDoesNotReadIsLetGo()
    {
        Bench bench;
        bench.seat.setReadBufferSize(1);
        QTRY_VERIFY(bench.session);
        const QString line(10'000, 'x');
        qint64 told = 0;
        for (; bench.session && told < 10 * SeatConnection::maxUnreadBytes; told += line.size()) {
            bench.rack->activity().add({.text = line});
            bench.runFor(1ms);
        }
        QVERIFY(told < 2 * SeatConnection::maxUnreadBytes);
    }

    void aFullQueueDropsOnlyWhatTellsOfThePast()
    {
        SeatEventQueue queue;
        queue.add(DeviceState{.id = "hall", .trouble = "old"});
        for (size_t count = 0; count < 2 * SeatEventQueue::capacity; ++count)
            queue.add(Activity{});
        queue.add(events::Answer{.call = 7});
        queue.add(DeviceState{.id = "hall", .trouble = "new"});

        QCOMPARE(std::get<DeviceState>(queue.take()).trouble, "new");
        for (size_t count = 1; count < SeatEventQueue::capacity; ++count)
            QVERIFY(std::holds_alternative<Activity>(queue.take()));
        QCOMPARE(std::get<events::Answer>(queue.take()).call, 7U);
        QVERIFY(queue.isEmpty());
    }

    void whatASeatAskedGoesOnWithoutIt()
    {
        Bench bench;
        bench.seat.write(wire::encodeCall(
            {.id = 2,
             .revision = 1,
             .request = Request{.changes = changesFor("hall", {1, 2, 3}, Route{8})}}));
        QTRY_VERIFY(bench.rack->isBusy());
        bench.seat.write("nonsense\n");
        QTRY_VERIFY(!bench.session);
        bench.runFor(1s);
        QCOMPARE(bench.commands.size(), 3);
    }
};

RACKPANEL_SUITE(SeatWireTest)

} // namespace rackpanel::test

#include "seat_wire_test.moc"
