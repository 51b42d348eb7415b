#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"
#include "ui/controller/settings.h"
#include "ui/help/manual.h"
#include "ui/help/manual_view.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/dialog_body.h"
#include "ui/window/version_dialog.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QScreen>
#include <QScrollBar>
#include <QTextBlock>
#include <QTreeWidget>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

/// The dialogs and the manual. CTest gives this suite a screen of 800x480.
class SmallScreenTest : public QObject
{
    Q_OBJECT

    static ui::ManualView *manual()
    {
        ui::ManualView *view = nullptr;
        await(
            [&view] {
                for (const QWidget *window : QApplication::topLevelWidgets())
                    view = view ? view : window->findChild<ui::ManualView *>();
                return view != nullptr;
            },
            "the manual");
        return view;
    }

    static QStringList anchorsOf(const ui::ManualView &view)
    {
        QStringList names{QString()};
        for (QTextBlock block = view.document()->begin(); block.isValid(); block = block.next()) {
            for (const QTextLayout::FormatRange &range : block.textFormats())
                names += range.format.anchorNames();
        }
        return names;
    }

    /// Checks the dialog in front, and that F1 finds its page.
    static void check(const QString &title, const QString &page, QWidget *window = nullptr)
    {
        window = window ? window : dialog(title);
        QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
        const QRect screen = window->screen()->availableGeometry();
        QVERIFY2(screen.contains(window->geometry()) && window->height() <= screen.height() - 30,
                 qPrintable(title));
        for (const QAbstractButton *each : window->findChild<QDialogButtonBox *>()->buttons())
            QVERIFY2(window->rect().contains(each->mapTo(window, each->rect().bottomRight())),
                     qPrintable(title));
        QVERIFY2(!window->findChild<ui::DialogBody *>()->horizontalScrollBar()->isVisible(),
                 qPrintable(title));

        QTest::keyClick(window->windowHandle(), Qt::Key_F1);
        const QUrl source = manual()->source();
        QCOMPARE(source.fileName(), page);
        QVERIFY2(anchorsOf(*manual()).contains(source.fragment()), qPrintable(source.toString()));
        ui::closeManual();
    }

    /// Each mnemonic is there once, and a label's leads to its field, ready to be typed over.
    static void checkMnemonics(const QString &title)
    {
        QWidget *window = dialog(title);
        QSet<QKeySequence> taken;
        for (QWidget *each : window->findChildren<QWidget *>()) {
            const auto *label = qobject_cast<QLabel *>(each);
            const bool hasMnemonic =
                label ? label->buddy() != nullptr : each->inherits("QAbstractButton");
            const QKeySequence key = QKeySequence::mnemonic(each->property("text").toString());
            if (!hasMnemonic || key.isEmpty() || !each->isVisible() || each->window() != window)
                continue;
            const QString what = title + ": " + each->property("text").toString();
            QVERIFY2(!taken.contains(key), qPrintable(what));
            taken << key;
            if (!label || !label->buddy()->isEnabled())
                continue;
            label->buddy()->clearFocus();
            press(key[0]);
            QVERIFY2(label->buddy()->hasFocus(), qPrintable(what));
            if (const auto *field = qobject_cast<QLineEdit *>(window->focusWidget()))
                QVERIFY2(field->hasSelectedText() || field->text().isEmpty(), qPrintable(what));
        }
    }

    /// Types into the field of that name, if one is given, and then expects a question.
    static void checkAndLeave(const QString &title, const QString &page, const QString &field = {})
    {
        checkMnemonics(title);
        check(title, page);
        const QPointer window(front());
        if (!field.isEmpty()) {
            type(find(window, field), "7");
            press(Qt::Key_Escape);
            dialog("Not Saved");
            press(Qt::Key_Escape);
            QCOMPARE(dialog(title), window);
        }
        press(Qt::Key_Escape);
        if (!field.isEmpty())
            click("Drop It");
        await([&window] { return !window || !window->isVisible(); }, "the dialog to close");
    }

private slots:
    void initTestCase() { QCOMPARE(QApplication::primaryScreen()->size(), QSize(800, 480)); }

    void theWindowOpensWithinTheScreen()
    {
        QFile::remove(ui::windowSettings()->fileName());
        const ui::MainWindow window(OpenWindow::openSeat);
        QCOMPARE(window.size(), QSize(800, 448));
    }

    void everyDialogFitsAndHasItsPage()
    {
        Venue app(R"("schedule": [{"recall": "Show", "at": "03:00"}])");
        app.files.write("presets/up.json", sequenceText("Up", {"power 1 on", "power 8 on"}));
        const QList<std::tuple<QStringList, QString, QString, QString>> fromMenus{
            {{"Rack", "Name the Rack"}, "Name the Rack", "operating.md", ""},
            {{"Rack", "Phones and Tablets"}, "Phones and Tablets", "http.md", "name"},
            {{"Rack", "Videohub Server"}, "Videohub Server", "videohub.md", "listen"},
            {{"Rack", "MQTT and Home Assistant"}, "MQTT", "mqtt.md", "broker"},
            {{"Presets", "Save Current"}, "Save Current", "operating.md", "name"},
            {{"File", "New Room from This One"}, "New Room", "changes.md", "name"},
            {{"Help", "Keys and Marks"}, "Keys and Marks", "operating.md", ""},
            {{"Help", "About Rackpanel"}, "About", "operating.md", ""}};
        for (const auto &[path, title, page, field] : fromMenus) {
            pick(path);
            checkAndLeave(title, page, field);
        }

        pick({"Rack", "Add Device"});
        type(find(dialog("Add Device"), "port"), app.files.path("ttyNone"));
        choose(find<QComboBox>(front(), "model"), "Protocol 3000");
        click("Detect");
        checkAndLeave("Detect", "setup.md");
        checkAndLeave("Add Device", "setup.md", "name");

        pick({"Rack", "Schedule"});
        dialog("Schedule");
        click("Add");
        checkAndLeave("Add Entry", "schedule.md", "at");
        click("Holidays");
        dialog("Holidays");
        click("Add");
        checkAndLeave("Add Holiday", "schedule.md", "from");
        checkAndLeave("Holidays", "schedule.md");
        checkAndLeave("Schedule", "schedule.md");

        pick({"Presets", "New Sequence"});
        dialog("New Sequence");
        for (const char *step :
             {"Add Switching", "Add Wait", "Add Wait for Device", "Add Recall"}) {
            click(step);
            checkAndLeave("Step", "sequences.md");
        }
        checkAndLeave("New Sequence", "sequences.md", "name");

        click(find(app.panel("power"), "cardSettings"));
        type(find(app.window.get(), "limit8"), "20");
        click("Apply");
        QCOMPARE(app.seat().config().device("power")->limits.value(8), 20s);
        click("Close");
        click(find(app.panel("power"), "allOn"));
        checkAndLeave("All On", "operating.md");
        click(find(app.panel("hall"), "deviceMenu"));
        pick({"Link Health and Timing"});
        checkAndLeave("Link", "setup.md");
        app.clickRelay(1, "more");
        pick({"Switch On For"});
        checkAndLeave("Start Timer", "operating.md");
        pick({"File", "Import Labels"});
        pickFile("Import Labels",
                 app.files.write("l.csv", "device,kind,number,label\nhall,input,1,A\n"));
        await([] { return qobject_cast<ui::Dialog *>(front()) != nullptr; }, "the labels");
        checkAndLeave("Import Labels", "files.md");

        clickRow(app.presets(), "Up");
        pick({"Presets", "Move to Group"});
        checkAndLeave("Move to Group", "operating.md");
        // The card answers from this loop, so it may have seemed offline behind a slow dialog.
        QTRY_COMPARE(app.relay(1).stateText(), "off");
        app.settle();
        clickRow(app.presets(), "Up", Mouse::DoubleClick);
        QWidget *alerts = find(app.window.get(), "alerts");
        click(alerts);
        check("Alerts", "alerts.md", find(alerts, "alertList"));
    }

    void theDialogsOfALargeSimulatorAndOfOldVersionsFit()
    {
        OpenWindow app;
        app.open(
            R"({"port": "sim", "devices": [{"id": "big", "model": "Protocol 3000", "size": "64x64"}]})");
        click(find(app.panel("big"), "frontPanel"));
        check("Front Panel", "setup.md", find(app.window.get(), "front:big"));
        ui::offerVersions(app.window->session(), app.files.path("rack.json"), app.window.get());
        checkAndLeave("Earlier Versions", "changes.md");
    }

    void theManualHasEveryPageAndNoBrokenLink()
    {
        const OpenWindow app;
        press(Qt::Key_F1);
        ui::ManualView *view = manual();
        QCOMPARE(view->source().fileName(), "getting-started.md");
        const QStringList pages = QDir(":/manual/docs").entryList({"*.md"});
        QCOMPARE(view->window()->findChild<QListWidget *>()->count(), pages.size());

        QMap<QString, QStringList> anchors;
        QList<QUrl> links;
        for (const QString &page : pages) {
            view->setSource(ui::ManualView::urlOf(page));
            anchors[page] = anchorsOf(*view);
            for (const QTextFormat &format : view->document()->allFormats()) {
                if (const QUrl link(format.toCharFormat().anchorHref());
                    link.isValid() && link.isRelative())
                    links << view->source().resolved(link);
                if (format.isImageFormat())
                    QVERIFY(QFile::exists(":/manual/docs/" + format.toImageFormat().name()));
            }
        }
        QVERIFY(links.size() > 100);
        for (const QUrl &link : std::as_const(links))
            QVERIFY2(anchors.value(link.fileName()).contains(link.fragment()),
                     qPrintable(link.toString()));

        view->setSource(ui::ManualView::urlOf("setup.md#troubleshooting"));
        QTRY_VERIFY(view->cursorForPosition({30, 8}).block().text().startsWith("Troubleshooting"));
    }

    void theLegendTakesItsKeysFromTheActions()
    {
        const Venue app;
        press(Qt::SHIFT | Qt::Key_F1);
        QStringList keys;
        for (const QLabel *label : dialog("Keys and Marks")->findChildren<QLabel *>("keys"))
            keys << label->text();
        QVERIFY(keys.contains("Ctrl+Shift+Z") && keys.contains("Ctrl+S")
                && !keys.contains("Ctrl+Y"));
    }
};

RACKPANEL_SUITE(SmallScreenTest)
#include "small_screen_test.moc"
