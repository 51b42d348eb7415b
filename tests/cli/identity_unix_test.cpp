#include "core/seat/rack_lock.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// A call reaches the rack that it names, whatever happens to the names meanwhile.
class IdentityTest : public QObject
{
    Q_OBJECT

    static QByteArray relayPreset(const QByteArray &name, const QByteArray &relay)
    {
        return presetText(name, R"("power": {"relays": {")" + relay + R"(": "on"}})");
    }

    static void point(const QString &link, const QString &target)
    {
        QFile::remove(link);
        QVERIFY(QFile::link(target, link));
    }

    static void holdAs(Venue &venue, const QString &path)
    {
        venue.holder = std::make_unique<Program>(QStringList{"serve", "--rack", path}, QString());
        for (int device = 1; device <= 3; ++device)
            QVERIFY(venue.holder->prints(" is online"));
    }

private slots:
    void presetsDependOnTheCallerAlone_data()
    {
        QTest::addColumn<QString>("holder");
        for (const char *holder : {"nobody", "by link", "by file"})
            QTest::newRow(holder) << holder;
    }

    void presetsDependOnTheCallerAlone()
    {
        QFETCH(const QString, holder);
        const Scratch elsewhere;
        Venue venue;
        const QString link = elsewhere.path("current.json");
        point(link, venue.files.path("rack.json"));
        venue.files.write("presets/x.json", relayPreset("X", "1"));
        venue.files.write("presets/y.json", relayPreset("Y", "2"));
        elsewhere.write("presets/x.json", relayPreset("X", "4"));
        if (holder != "nobody")
            holdAs(venue, holder == "by link" ? link : venue.files.path("rack.json"));

        QCOMPARE(venue.run("recall X").text(), "power, relay 1: on\n");
        QCOMPARE(rackctl("recall X --rack " + link).text(), "power, relay 4: on\n");
        QCOMPARE(rackctl("recall Y --rack " + link).text(), "power, relay 2: on\n");
        QCOMPARE(rackctl("presets --rack " + link).text(), "X\nY\n");
        QCOMPARE(venue.run("save Z").status, 0);
        QCOMPARE(venue.files.list("presets"), QStringList({"x.json", "y.json", "z.json"}));
    }

    void aButtonRecallsThePresetBesideTheFile()
    {
        const Scratch elsewhere;
        Venue venue;
        venue.edit(R"("K8090")", R"("K8090", "actions": {"8": {"recall": "X"}})");
        venue.card().setJumper(true);
        point(elsewhere.path("current.json"), venue.files.path("rack.json"));
        venue.files.write("presets/x.json", relayPreset("X", "1"));
        elsewhere.write("presets/x.json", relayPreset("X", "4"));
        holdAs(venue, elsewhere.path("current.json"));
        QVERIFY(venue.holder->warns("which has the same name"));
        QCOMPARE(venue.run("status").status, 0);
        venue.card().setButton(8, true);
        QVERIFY(venue.holder->prints("1 of 1 confirmed"));
        QCOMPARE(venue.relaysOn(), "1");
    }

    void aRepointedLinkLeavesTheHolderWithItsRack()
    {
        const Scratch elsewhere;
        Venue a;
        const Venue b;
        const QString link = elsewhere.path("current.json");
        point(link, a.files.path("rack.json"));
        holdAs(a, link);
        point(link, b.files.path("rack.json"));
        QVERIFY(a.holder->warns("leads to another file now"));
        QCOMPARE(a.run("relay on 3").status, 0);
        QCOMPARE(rackctl("relay on 4 --rack " + link).status, 0);
        QCOMPARE(a.relaysOn(), "3");
        QCOMPARE(b.relaysOn(), "4");
    }

    void aRepointedPortIsNotTakenForTheOldOne()
    {
        const Venue a;
        const Venue b;
        const QString node = QFileInfo(a.power.port()).canonicalFilePath();
        const QString name = a.files.path("adapter");
        point(name, node);
        Program watch({"watch", "--model", "K8090", "--port", name}, {});
        QVERIFY(watch.prints("is online"));
        QCOMPARE(rackctl("relay on 1 --model K8090 --port " + node).status, 0);
        point(name, b.power.port());
        VERIFY_FAILS(rackctl("relay on 2 --model K8090 --port " + node), 2, "leads elsewhere now");
        QCOMPARE(a.relaysOn() + b.relaysOn(), "1");
    }

    void aHolderOutlivesTheCleaningOfTmp()
    {
        const Venue venue(true);
        const auto lock = RackLock::forKey(venue.files.path("rack.json"));
        for (const QString &path : {(*lock)->filePath(), (*lock)->socketName()})
            QVERIFY(QFile::remove(path));
        QVERIFY(waitUntil([&] { return QFile::exists((*lock)->socketName()); }));
        QCOMPARE(venue.run("relay on 1").text(), "power, relay 1: on\n");
        QVERIFY(venue.holder->prints("relay 1: on  [rackctl]"));
    }

    void reconnectTriesAHaltedLinkAgain()
    {
        Venue venue;
        venue.edit(R"(video", "timeout_ms": 2000)", R"(video", "timeout_ms": 100)");
        for (const int machine : {1, 2})
            venue.video.switcher(machine).setPlugged(false);
        const auto stranger = connect(&venue.video.line(), &SimulatedLine::heard, [&venue] {
            venue.video.terminal().write(QByteArray::fromHex("40 82"));
        });
        venue.holder = venue.start("serve");
        QVERIFY(venue.holder->prints("power is online"));
        QVERIFY(waitUntil([&] { return venue.run("status").err.contains("a BC-2081S seems"); }));
        disconnect(stranger);
        for (const int machine : {1, 2})
            venue.video.switcher(machine).setPlugged(true);
        VERIFY_FAILS(venue.run("route 2 projector"), 1, "Nothing more is sent");
        QCOMPARE(venue.run("reconnect").status, 0);
        QCOMPARE(venue.run("route 2 projector").status, 0);
    }
};

RACKPANEL_SUITE(IdentityTest)

} // namespace rackpanel::test

#include "identity_unix_test.moc"
