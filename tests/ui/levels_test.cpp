#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractButton>
#include <QComboBox>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class LevelsTest : public QObject
{
    Q_OBJECT

    struct Cables
    {
        Cable video{"VS-808"};
        Cable audio{"VS-808"};
    };

    struct Studio : Cables, OpenWindow
    {
        explicit Studio(const QByteArray &follows = R"(, "follows": "video")")
        {
            open(video.link(R"({"id": "video", "model": "VS-808", "inputs": {"5": "Camera"}})")
                 + ',' + audio.link(R"({"id": "audio", "model": "VS-808")" + follows + '}'));
            video.forget();
            audio.forget();
        }
    };

private slots:
    void oneGridMovesAllLevelsOrTheChosen()
    {
        Studio app;
        app.clickCell("video", 5, 1);
        QTRY_COMPARE(app.cellState("video", 5, 1), "routed");
        QCOMPARE(app.video.heard(), "00 81 85");
        QCOMPARE(app.audio.heard(), "00 81 85");

        click(find(app.panel("video"), "level:video"));
        click(find(app.panel("video"), "level:video"));
        app.clickCell("video", 6, 1);
        QTRY_COMPARE(app.cellState("video", 6, 1), "routed only on level 1");
        QCOMPARE(app.cellState("video", 5, 1), "routed only on level 2");
        VERIFY_HAS(shown(app.panel("video"), "levels"), "audio differs on output 1.");
        click("Open");
        QCOMPARE(app.cellState("audio", 5, 1), "routed");
        click("Align");
        QTRY_COMPARE(app.cellState("video", 6, 1), "routed");
        click(find(app.panel("video"), "allLevels"));
        app.clickCell("video", 7, 1);
        QTRY_COMPARE(app.cellState("video", 7, 1), "routed");
    }

    void takeSendsWhatWasStagedForTheChosenLevels()
    {
        Studio app;
        click("Take Mode");
        app.clickCell("video", 5, 1);
        click(find(app.panel("video"), "level:video"));
        app.clickCell("video", 5, 2);
        click("Take 3");
        app.settle();
        QCOMPARE(app.video.heard(), "00 81 85 00 82 85");
        QCOMPARE(app.audio.heard(), "00 81 85");
    }

    void whatIsStagedOnAnyLevelIsShownAndDropped()
    {
        Studio app;
        click("Take Mode");
        app.clickCell("video", 5, 1);
        click(find(app.panel("video"), "level:video"));
        app.clickCell("video", 6, 1);
        for (const int input : {5, 6}) {
            VERIFY_HAS(app.cellState("video", input, 1), "staged");
            app.clickCell("video", input, 1);
        }
        QVERIFY(!button(app.window.get(), "Take")->isEnabled());
        press(Qt::CTRL | Qt::Key_B);
        QVERIFY(!find<QAbstractButton>(app.window.get(), "level:audio")->isChecked());
    }

    void saveCurrentStoresOnlyTheFollowersThatDiffer()
    {
        Studio app;
        app.seat().submit({.changes = {{"audio", 2, Route{7}}}});
        app.settle();
        press(Qt::CTRL | Qt::Key_S);
        dialog("Save Current");
        type("Talk");
        click("Save");
        const Result<Preset> saved = readPreset(app.files.path("presets/talk.json"));
        VERIFY_OK(saved);
        const auto audio = std::ranges::find(saved->parts, "audio", &PresetPart::device);
        QCOMPARE(audio->routes, (QMap<int, int>{{2, 7}}));
    }

    void aLevelThatIsOfflineIsNamedAndConfirmsNothing()
    {
        Studio app;
        app.audio.switcher().setPlugged(false);
        app.clickCell("video", 5, 1);
        AWAIT_HAS(shown(app.panel("video"), "levels"), "audio is offline");
        QTRY_COMPARE(app.cellState("video", 5, 1), "routed only on level 1");
    }

    void aPreviewTakesInANewFollower()
    {
        const Studio app("");
        app.files.write("presets/p.json", presetText("P", R"("video": {"routes": {"1": 5}})"));
        app.seat().presets().refreshNow();
        clickRow(app.presets(), "P");
        QVERIFY(!app.preview().contains("audio"));
        VERIFY_OK(app.editDevice("audio", [](DeviceConfig &audio) { audio.follows = "video"; }));
        AWAIT_HAS(app.preview(), "audio");
    }

    void itIsSetInTheDeviceDialogAndBindsRackctl()
    {
        Studio app("");
        click(find(app.panel("audio"), "deviceMenu"));
        pick({"Edit Device"});
        choose(find<QComboBox>(dialog("Edit audio"), "follows"), "video");
        click("Save");
        find(app.panel("video"), "level:audio");
        QCOMPARE(app.video.switchings() + app.audio.switchings(), 0);
        QCOMPARE(rackctl("--rack rack.json route camera 2", app.files.path()).text(),
                 "video, output 2: input 5 (Camera)\naudio, output 2: input 5 (Camera)\n");
        QCOMPARE(rackctl("--rack rack.json route 3 2 --alone", app.files.path()).text(),
                 "video, output 2: input 3\n");
    }
};

RACKPANEL_SUITE(LevelsTest)

#include "levels_test.moc"
