#include "tests/cli/web_venue.h"
#include "tests/cli/wifi.h"
#include "tests/support/browser.h"
#include "tests/support/suite.h"

#define AWAIT_EQUAL(actual, wanted)                                                                \
    do {                                                                                           \
        waitUntil([&] { return (actual) == (wanted); });                                           \
        QCOMPARE(actual, wanted);                                                                  \
    } while (false)

namespace rackpanel::test {

/// The page in Chromium at a phone's size, by touch, against rackctl serve.
class PageTest : public QObject
{
    Q_OBJECT

    std::unique_ptr<Browser> m_phone;

    void open(quint16 port, const QByteArray &key, const QString &tab = {})
    {
        m_phone->open(QString("http://127.0.0.1:%1/#key=%2").arg(QString::number(port), key));
        AWAIT_EQUAL(m_phone->text("#contact"), "Connected");
        if (!tab.isEmpty())
            m_phone->tap("nav button|" + tab);
    }

    QString places()
    {
        return m_phone
            ->run(R"(return JSON.stringify([...document.querySelectorAll("button, select")]
            .map((each) => each.getBoundingClientRect())))")
            .toString();
    }

    bool awaitNotice(const QString &text)
    {
        return waitUntil([&] { return m_phone->text("#notice").contains(text); });
    }

private slots:
    void initTestCase() { m_phone = std::make_unique<Browser>(); }
    void cleanupTestCase() { m_phone.reset(); }
    void init()
    {
        m_phone->open("about:blank");
        m_phone->setScreen({360, 640});
        m_phone->errors();
    }

    void presetsKeepTheirGroupsAndOrderAndOneAsksFirst()
    {
        const WebVenue venue;
        venue.edit(R"("links")", R"("name": "Room <1>", "links")");
        const auto add = [&venue](const QByteArray &name, const QByteArray &keys) {
            venue.files.write("presets/" + name + ".json",
                              presetText(name, R"("hall": {"routes": {"3": 7}})")
                                  .replace(R"("name")", keys + R"("name")"));
        };
        add("Zulu", R"("group": "Stage", "order": 1, )");
        add("Alpha", R"("group": "Stage", "order": 2, "confirm": true, )");
        open(venue.port, venue.key);
        AWAIT_EQUAL(m_phone->text("main").left(27), "Stage Zulu Alpha asks first");
        QCOMPARE(m_phone->text("h1"), "Room <1>");
        m_phone->tap(".key|Alpha");
        m_phone->tap(".question .cancel");
        m_phone->tap(".key|Alpha");
        QCOMPARE(venue.video.switchings(), 0);
        m_phone->tap(".question .yes");
        AWAIT_EQUAL(m_phone->state(".key|Alpha"), "confirmed");
        QCOMPARE(venue.video.switchings(), 1);
    }

    void aKeyWithAGroupGetsALecternsPage()
    {
        const WebVenue venue;
        venue.edit(R"("links")", R"("name": "Room 1", "links")");
        open(venue.port, venue.addLectern());
        AWAIT_EQUAL(m_phone->text("body"),
                    "Room 1 Connected Talk Warm up sequence Stop Goodbye live");
        QVERIFY(m_phone->run("return find('.key|Talk').offsetHeight").toInt() >= 100);
        m_phone->tap(".key|Talk");
        AWAIT_EQUAL(m_phone->state(".key|Talk"), "confirmed");
        m_phone->tap(".key|Goodbye");
        QCOMPARE(venue.relaysOn(), "3");
        m_phone->tap(".question .yes");
        AWAIT_EQUAL(venue.relaysOn(), "");
        QCOMPARE(m_phone->errors(), QStringList());
    }

    void itOffersOnlyWhatWillHappen()
    {
        const WebVenue venue;
        venue.edit(R"("model": "K8090")", R"("model": "K8090", "limits": {"3": 0.5},
            "interlocks": [{"relays": [3, 4]}])");
        venue.files.write("presets/set.json",
                          presetText("Set", R"("power": {"delays": {"1": 77}})"));
        open(venue.port, venue.key);
        AWAIT_EQUAL(m_phone->text(".key|Set"), "Set cannot be recalled");
        m_phone->tap(".key|Set");
        QVERIFY(awaitNotice("only at the rack's own computer"));
        m_phone->tap("nav button|Relays");
        AWAIT_EQUAL(m_phone->text(".relay|Fan > .timer"), "0.5 s");
        QCOMPARE(m_phone->text(".relay|Fan > .rules"), "not with 4 · max 0.5 s");
        const auto xOf = [this](const QString &key) {
            return m_phone->centre(".relay|Fan > ." + key).x();
        };
        QVERIFY(xOf("timer") < xOf("on") && xOf("on") < xOf("off"));
    }

    void anAlertIsShownAndClearedAndMovesNothing()
    {
        const WebVenue venue;
        venue.files.write("presets/bad.json", sequenceText("Bad", {"hall 8 2"}));
        open(venue.port, venue.key, "Relays");
        const QString before = places();
        QCOMPARE(venue.run("recall Bad").status, 1);
        QVERIFY(awaitNotice("Not completed"));
        QCOMPARE(places(), before);
        m_phone->tap("#alerts button|1 alert");
        VERIFY_HAS(m_phone->text("dialog li"), "Hall output 8 is locked.");
        m_phone->tap("dialog .clear");
        AWAIT_EQUAL(venue.run("alerts").text(), "There are no alerts.\n");
        QCOMPARE(m_phone->errors(), QStringList());
    }

    void tapsRecallRouteAndSwitch()
    {
        const WebVenue venue;
        open(venue.port, venue.key);
        m_phone->tap(".key|Show");
        AWAIT_EQUAL(m_phone->text(".key|Show"), "Show live");
        QCOMPARE(venue.relaysOn(), "1");
        m_phone->tap(".key|Scan");
        QVERIFY(awaitNotice("Scan, step 2 of 3: next in 59:5"));
        m_phone->tap(".sequence|Scan > .stop");
        AWAIT_EQUAL(m_phone->text(".key|Scan"), "Scan sequence");

        m_phone->tap("nav button|Routes");
        m_phone->tap(".input|Camera");
        QVERIFY(awaitNotice("Choose an output first."));
        m_phone->tap(".output|Projector");
        m_phone->tap(".input|Camera");
        AWAIT_EQUAL(m_phone->state(".input|Camera"), "confirmed");
        QCOMPARE(venue.video.switcher().route(1), 2);
        venue.video.switcher().press(1, 1);
        AWAIT_EQUAL(m_phone->text(".output|Projector"), "1 Projector Lectern");
        m_phone->tap(".output[data-locked]|Output 8");
        m_phone->tap(".input|Camera");
        QVERIFY(awaitNotice("Locked by the operator."));

        m_phone->tap("nav button|Relays");
        m_phone->tap(".relay|Fan > .timer");
        QVERIFY(waitUntil(
            [this] { return m_phone->text(".relay|Fan > .report").startsWith("ON 0:0"); }));
        m_phone->tap(".relay|Relay 1 > .off");
        AWAIT_EQUAL(m_phone->text(".relay|Relay 1 > .report"), "off");
        QCOMPARE(venue.commands(), 6);
        QCOMPARE(m_phone->errors(), QStringList());
    }

    void aTimerOnARunningLoadAsksFirst()
    {
        const WebVenue venue;
        QCOMPARE(venue.run("relay on Fan").status, 0);
        open(venue.port, venue.key, "Relays");
        AWAIT_EQUAL(m_phone->text(".relay|Fan > .report"), "ON");
        m_phone->tap(".relay|Fan > .timer");
        VERIFY_HAS(m_phone->text(".question h2"), "Fan is on. Switch it off after 0:05?");
        m_phone->tap(".question .cancel");
        m_phone->tap(".relay|Fan > .timer");
        QVERIFY(venue.card().runningTimers().isEmpty());
        m_phone->tap(".question .yes");
        AWAIT_EQUAL(toText(venue.card().runningTimers()), "3");
    }

    void aNearMissSwitchesNothing()
    {
        const WebVenue venue;
        QCOMPARE(venue.run("relay on 2 3").status, 0);
        open(venue.port, venue.key, "Relays");
        for (const int above : {4, 10, 18, 26}) {
            const QPoint top = m_phone->centre(".relay|Fan > .off") - QPoint(0, 23);
            m_phone->settle();
            m_phone->press(top - QPoint(0, above));
            m_phone->lift();
        }
        m_phone->tap(".relay|Relay 1 > .on");
        AWAIT_EQUAL(venue.relaysOn(), "1, 2, 3");
    }

    void stopEndsOneSequenceAndAScanHidesNoAlert()
    {
        const WebVenue venue;
        venue.files.write("presets/down.json", sequenceText("Down", {"1h", "power 3 off"}));
        venue.files.write("presets/bad.json", sequenceText("Bad", {"hall 8 2"}));
        open(venue.port, venue.key);
        for (const QString name : {"Down", "Scan"}) {
            m_phone->tap(".key|" + name);
            AWAIT_EQUAL(m_phone->state(".key|" + name), "running");
        }
        m_phone->tap(".key|Down");
        QVERIFY(awaitNotice("is running already"));
        m_phone->tap("#halt .stop");
        m_phone->tap(".question .stop|Scan");
        AWAIT_EQUAL(m_phone->text("#halt"), "Stop Down");
        QCOMPARE(m_phone->state(".key|Down"), "running");
        QCOMPARE(venue.run("recall Bad").status, 1);
        QVERIFY(awaitNotice("Hall output 8"));
        QCOMPARE(m_phone->errors(), QStringList());
    }

    void longLabelsAreWholeAndThePlaceIsKept()
    {
        const WebVenue venue;
        QByteArrayList labels;
        for (int number = 1; number <= 64; ++number)
            labels << QString(R"("%1": "Main auditorium, north balcony, floor box %1")")
                          .arg(number)
                          .toUtf8();
        venue.edit(R"("links": [)", R"("links": [{"port": "sim", "devices": [{"id": "big",
            "model": "Protocol 3000", "size": "64x64", "inputs": {)"
                                        + labels.join(',') + "}}]},");
        QCOMPARE(venue.run("route 50 40 --device big").status, 0);
        open(venue.port, venue.key, "Routes");
        const auto isInView = [this](const QString &key) {
            return m_phone
                ->run("const key = find('" + key + R"('), label = key.querySelector(".label");
                    const [box, bank] = [key, key.parentNode].map((e) => e.getBoundingClientRect());
                    return box.top >= bank.top && box.bottom <= bank.bottom && box.height > 0
                        && label.scrollHeight <= label.clientHeight + 2;)")
                .toBool();
        };
        m_phone->tap(".output|Output 40");
        QVERIFY(isInView(".input|box 50"));
        m_phone->run("location.reload()");
        AWAIT_EQUAL(m_phone->state(".input|box 50"), "confirmed");
        QVERIFY(isInView(".input|box 50") && isInView(".output|Output 40"));
        m_phone->run(
            R"(find(".find").value = "BOX 7"; find(".find").dispatchEvent(new Event("input")))");
        QVERIFY(isInView(".input|box 7") && !isInView(".input|box 50"));
        m_phone->run(
            R"(find(".find").value = "7"; find(".find").dispatchEvent(new Event("input")))");
        m_phone->tap(".input|box 7");
        QVERIFY(awaitNotice("Choose an output first."));
        QCOMPARE(m_phone->errors(), QStringList());
    }

    void aLargeMatrixAndSignalsAreShown()
    {
        const WebVenue venue;
        venue.edit(R"("links": [)", R"("links": [{"port": "sim", "devices": [
            {"id": "big", "model": "Protocol 3000", "size": "64x64", "dialect": "route"}]},)");
        QVERIFY(waitUntil([&] { return venue.ask("GET status").body.contains("signals"); }));
        open(venue.port, venue.key, "Routes");
        m_phone->tap(".output|Output 64");
        m_phone->tap(".input|Input 63");
        AWAIT_EQUAL(m_phone->state(".input|Input 63"), "confirmed");
        const auto count = [this](const QString &selector) {
            return m_phone->run("return document.querySelectorAll('" + selector + "').length")
                .toInt();
        };
        QCOMPARE(count(".input"), 64);
        AWAIT_EQUAL(count("[data-signal=present]"), 32);
        QCOMPARE(m_phone->errors(), QStringList());
    }

    void statesAreDistinctAndMoveNothing()
    {
        const WebVenue venue;
        open(venue.port, venue.key, "Relays");
        m_phone->centre(".relay");
        const QString before = places();
        venue.card().setPlugged(false);
        m_phone->tap(".relay|Fan > .on");
        AWAIT_EQUAL(m_phone->text(".relay|Fan > p"), "offswitching…");
        QCOMPARE(places(), before);
        AWAIT_EQUAL(m_phone->text(".relay|Fan > p"), "unknownfailed");
        QCOMPARE(m_phone->state(".relay|Relay 1"), "unknown");
        QCOMPARE(m_phone->text(".presence"), "Offline");
        QCOMPARE(places(), before);
        venue.card().setPlugged(true);
        QCOMPARE(venue.run("lock 2 --device power").status, 0);
        AWAIT_EQUAL(m_phone->text(".relay|Relay 2 > p"), "offlocked");
        QCOMPARE(places(), before);
        QCOMPARE(venue.commands(), 0);
    }

    void aSequenceThatFailsSaysSo()
    {
        const WebVenue venue;
        venue.files.write("presets/down.json", sequenceText("Down", {"hall 1 2", "hall 8 2"}));
        open(venue.port, venue.addKey("Lecturer", "recall"));
        m_phone->tap(".key|Down");
        QVERIFY(awaitNotice("Hall output 8 is locked"));
        AWAIT_EQUAL(m_phone->text(".key|Down"), "Down last run not complete");
        venue.card().setPlugged(false);
        AWAIT_EQUAL(m_phone->text(".key|Show"), "Show a device is offline");
    }

    void aLecternTellsOfASequenceThatEndedWithItsHolder()
    {
        WebVenue venue;
        venue.files.write("presets/down.json",
                          sequenceText("Down", {"hall 1 2", "1h", "power 3 off"})
                              .replace(R"("name")", R"("group": "Lectern", "name")"));
        open(venue.port, venue.addLectern());
        m_phone->tap(".key|Down");
        AWAIT_EQUAL(m_phone->state(".key|Down"), "running");
        venue.holder->stop(Signal::Kill);
        venue.hold();
        QVERIFY(awaitNotice(R"("Down" may not have finished)"));
    }

    void theLastOfQuickTapsCounts()
    {
        const WebVenue venue;
        Wifi wifi(venue.port);
        open(wifi.serverPort(), venue.key, "Relays");
        m_phone->settle();
        m_phone->run(
            R"(for (const to of ["on", "off", "on"]) find(".relay|Fan > ." + to).click())");
        AWAIT_EQUAL(wifi.answers, 3);
        QCOMPARE(venue.relaysOn(), "3");

        m_phone->run(R"(dispatchEvent(new Event("resize")); find(".relay > .on").click())");
        QVERIFY(awaitNotice("not taken for a tap"));
        QCOMPARE(wifi.commands, 3);
    }

    void itShowsOnlyWhatTheKeyMayDo()
    {
        const WebVenue venue;
        open(venue.port, venue.addKey("Wall", "view"));
        m_phone->tap(".key|Show");
        QVERIFY(awaitNotice("may only view"));
        m_phone->tap("nav button|Relays");
        AWAIT_EQUAL(m_phone->text(".relay|Fan"), "3 Fan off");
        QCOMPARE(m_phone->text(".action"), "");
        QCOMPARE(m_phone->text("#halt"), "view only");

        open(venue.port, venue.addKey("Lecturer", "recall"));
        QCOMPARE(m_phone->text("nav"), "");
        QCOMPARE(venue.commands(), 0);
        m_phone->tap(".key|Show");
        AWAIT_EQUAL(venue.relaysOn(), "1");
        QCOMPARE(venue.run("keys remove Lecturer").status, 0);
        AWAIT_EQUAL(m_phone->text("h2"), "This key is not valid. It may have been removed.");
        QCOMPARE(m_phone->text(".key"), "");
        m_phone->run("find('input').value = 'http://rack/#key=" + venue.key + "'");
        m_phone->tap("form button");
        AWAIT_EQUAL(m_phone->text("#holder"), "Anna");
    }

    void labelsAreTextAndEverythingFits()
    {
        const WebVenue venue;
        const QByteArray label = "<img src=x onerror=alert(1)> " + QByteArray(60, 'W');
        for (const char *old : {"Lectern", "Projector", "Fan", "Hall"})
            venue.edit(old, label);
        venue.files.write("presets/long.json", sequenceText(label, {"1s"}));
        open(venue.port, venue.key);
        for (const QSize size : {QSize(360, 640), QSize(640, 360), QSize(1024, 768)}) {
            m_phone->setScreen(size);
            for (const QString tab : {"Presets", "Routes", "Relays"}) {
                m_phone->tap("nav button|" + tab);
                AWAIT_EQUAL(m_phone->text("nav [aria-pressed=true]"), tab);
                AWAIT_EQUAL(m_phone->text(".label|<img"), label);
                QCOMPARE(
                    m_phone
                        ->run(
                            R"(return [...document.querySelectorAll("button, select, main img")].filter((each) => {
                        const box = each.getBoundingClientRect();
                        return box.width < 44 || box.height < 44 || box.right > screen.width;
                    }).map((each) => each.outerHTML).join())")
                        .toString(),
                    "");
            }
        }
        QCOMPARE(m_phone->errors(), QStringList());
    }

    void withoutTheStreamItKnowsNothingAndTakesNoTaps()
    {
        WebVenue venue;
        Wifi wifi(venue.port);
        QCOMPARE(venue.run("relay on 1").status, 0);
        open(wifi.serverPort(), venue.key, "Relays");
        AWAIT_EQUAL(m_phone->state(".relay"), "confirmed");
        wifi.setHabit(Wifi::Habit::HoldsAll);
        AWAIT_EQUAL(m_phone->text("#contact"), "State unknown");
        QCOMPARE(m_phone->text(".relay > .report"), "unknown");
        m_phone->tap(".relay|Fan > .on");
        QCOMPARE(venue.run("relay toggle 1 2").status, 0);
        wifi.setHabit(Wifi::Habit::None);
        AWAIT_EQUAL(m_phone->state(".relay|Relay 2"), "confirmed");
        QCOMPARE(m_phone->state(".relay"), "idle");

        for (const Signal signal : {Signal::Freeze, Signal::Kill}) {
            venue.holder->signal(signal);
            AWAIT_EQUAL(m_phone->state(".relay"), "unknown");
            m_phone->tap(".relay|Fan > .on");
            venue.holder->stop(Signal::Kill);
            venue.hold();
            AWAIT_EQUAL(m_phone->state(".relay|Relay 2"), "confirmed");
        }
        QCOMPARE(wifi.commands, 0);
    }

    void aPhoneThatWakesTakesNoTapOnOldState()
    {
        const WebVenue venue;
        Wifi wifi(venue.port);
        open(wifi.serverPort(), venue.key);
        m_phone->settle();
        // In a sleeping phone only the calendar goes on, and the tap comes before any timer.
        QCOMPARE(m_phone
                     ->run(R"(const now = Date.now;
            Date.now = () => now() + 60000;
            find(".key|Show").click();
            return find(".key|Show").dataset.state)")
                     .toString(),
                 "unknown");
        AWAIT_EQUAL(m_phone->state(".key|Show"), "idle");
        QCOMPARE(wifi.commands, 0);
    }

    void aTapThatIsHeldUpSwitchesNothing()
    {
        const WebVenue venue;
        Wifi wifi(venue.port);
        open(wifi.serverPort(), venue.key, "Relays");
        wifi.setHabit(Wifi::Habit::HoldsCommands);
        m_phone->tap(".relay|Fan > .on");
        AWAIT_EQUAL(wifi.commands, 1);
        const auto events = venue.stream();
        for (int beat = 0; beat < 4; ++beat)
            events->next("beat");
        wifi.setHabit(Wifi::Habit::None);
        QVERIFY(awaitNotice("too long on its way"));
        QCOMPARE(m_phone->state(".relay|Fan"), "failed");
        QCOMPARE(venue.commands(), 0);
    }

    void aTapThatComesTwiceActsOnce()
    {
        const WebVenue venue;
        venue.files.write("presets/bell.json",
                          presetText("Bell", R"("power": {"relays": {"1": {"timer": 0.1}}})"));
        Wifi wifi(venue.port);
        open(wifi.serverPort(), venue.key);
        wifi.setHabit(Wifi::Habit::LosesAnAnswer);
        m_phone->tap(".key|Bell");
        AWAIT_EQUAL(wifi.answers, 2);
        AWAIT_EQUAL(m_phone->state(".key|Bell"), "idle");
        QCOMPARE(venue.commands(), 2);

        m_phone->settle();
        m_phone->run(R"(find(".key|Bell").click(); find(".key|Bell").click();)");
        AWAIT_EQUAL(m_phone->state(".key|Bell"), "idle");
        QCOMPARE(wifi.commands, 3);
    }

    void scrollingAndMovedKeysSwitchNothing()
    {
        const WebVenue venue;
        Wifi wifi(venue.port);
        m_phone->setScreen({360, 400});
        open(wifi.serverPort(), venue.key, "Relays");
        const QPoint start = m_phone->centre(".relay|Fan > .on");
        m_phone->settle();
        m_phone->press(start);
        for (int way = 10; way <= 120; way += 10)
            m_phone->slide(start - QPoint(0, way));
        m_phone->lift();
        QVERIFY(m_phone->run("return find('main').scrollTop").toDouble() > 0);

        m_phone->tap("nav button|Presets");
        const QPoint show = m_phone->centre(".key|Show");
        const QString before = places();
        m_phone->settle();
        m_phone->press(show);
        venue.files.write("presets/a.json",
                          presetText("Set all", R"("power": {"relays": {"4": "on"}})"));
        AWAIT_EQUAL(m_phone->state(".key|Show"), "unknown");
        QCOMPARE(places(), before);
        m_phone->lift();
        QCOMPARE(m_phone->centre(".key|Set all"), show);
        m_phone->tap(".key|Show");
        AWAIT_EQUAL(venue.relaysOn(), "1");
        QCOMPARE(wifi.commands, 1);
    }
};

RACKPANEL_SUITE(PageTest)

} // namespace rackpanel::test

#include "page_unix_test.moc"
