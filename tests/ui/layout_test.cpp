#include "core/storage/storage.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"
#include "tests/ui_support/open_window.h"
#include "ui/panels/panel_header.h"
#include "ui/panels/panel_list.h"
#include "ui/widgets/misclick_guard.h"

#include <QAbstractButton>
#include <QApplication>
#include <QScopeGuard>
#include <QScrollBar>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

/// Where things are, and that they stay there.
class LayoutTest : public QObject
{
    Q_OBJECT

    using Places = QMap<std::tuple<const QWidget *, int, int>, QRect>;

    /// Every button, and every cell and row of every view.
    static Places placesIn(const QWidget &window)
    {
        QCoreApplication::processEvents();
        QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
        Places places;
        for (const QAbstractButton *each : window.findChildren<QAbstractButton *>()) {
            if (each->isVisible())
                places[{each, 0, 0}] = {each->mapTo(&window, QPoint()), each->size()};
        }
        for (const QAbstractItemView *view : window.findChildren<QAbstractItemView *>()) {
            for (int row = 0; view->isVisible() && row < view->model()->rowCount(); ++row) {
                for (QModelIndex cell = view->model()->index(row, 0); cell.isValid();
                     cell = cell.siblingAtColumn(cell.column() + 1))
                    places[{view, row, cell.column()}] = view->visualRect(cell).translated(
                        view->viewport()->mapTo(&window, QPoint()));
            }
        }
        return places;
    }

    /// Names what was there before and is somewhere else now.
    static QString moved(const Places &before, const QWidget &window)
    {
        QStringList names;
        const Places now = placesIn(window);
        for (const auto &[key, place] : before.asKeyValueRange()) {
            if (const QWidget *widget = std::get<0>(key); now.value(key, place) != place)
                names << widget->metaObject()->className() + (' ' + widget->accessibleName());
        }
        names.removeDuplicates();
        return names.join(", ");
    }

    static void editOutside(const Venue &app, const QByteArray &from, const QByteArray &to)
    {
        VERIFY_HAS(app.files.read("rack.json"), from);
        VERIFY_OK(
            writeFile(app.files.path("rack.json"), app.files.read("rack.json").replace(from, to)));
        app.catchUp();
    }

    static void openOneOfEach(OpenWindow &app)
    {
        QByteArrayList links;
        for (const Model &model : firstModels())
            links << QByteArray(R"({"port": "sim", "devices": [{"id": "@", "model": "@"}]})")
                         .replace('@', model.name.toUtf8());
        app.open(links.join(','));
    }

private slots:
    void nothingMovesByItself_data()
    {
        QTest::addColumn<QSize>("size");
        QTest::addColumn<QString>("page");
        QTest::newRow("one column") << QSize(1200, 860) << "";
        QTest::newRow("two columns") << QSize(1920, 1080) << "";
        for (const char *page : {"Routes", "Relays", "Presets"})
            QTest::newRow(page) << QSize(800, 480) << page;
    }

    void nothingMovesByItself()
    {
        QFETCH(const QSize, size);
        QFETCH(const QString, page);
        Venue app;
        app.window->resize(size);
        if (!page.isEmpty())
            click(page);
        QTRY_COMPARE(app.window->size(), size);
        const Places before = placesIn(*app.window);
        QVERIFY(before.size() > 10);
        ui::WindowController &controller = *app.window->session().controller();

        const QByteArray label(120, 'W');
        editOutside(app, R"("Camera")", '"' + label + '"');
        editOutside(app, R"("Projector")", '"' + label + '"');
        editOutside(app, R"("Amplifier")", '"' + label + '"');
        editOutside(app, R"("name": "Power")", QByteArray(R"("name": "@")").replace('@', label));
        QCOMPARE(moved(before, *app.window), "");

        app.files.write("presets/z.json", presetText("Zoo"));
        QTRY_COMPARE(app.seat().presets().index().entries().size(), 2);
        QCOMPARE(moved(before, *app.window), "");

        app.seat().submit({.changes = {{"power", 2, StartTimer{60s}}, {"hall", 8, Route{1}}},
                           .kind = Request::Kind::Bulk,
                           .title = "Both"});
        AWAIT_HAS(app.notice(), "skipped");
        QCOMPARE(moved(before, *app.window), "");

        controller.setTakeMode(true);
        controller.request(changesFor("hall", ChannelSet::upTo(7), Route{2})
                           + changesFor("power", ChannelSet::upTo(7), SwitchRelay{}));
        button(app.window.get(), "Take 14");
        QCOMPARE(moved(before, *app.window), "");

        app.hall.removePort();
        app.power.removePort();
        app.files.write("rack.json", "half an edit");
        QTRY_COMPARE(shown(app.window.get(), "summary"), "0 of 2 online");
        AWAIT_HAS(app.notice(), "last good version");
        QCOMPARE(moved(before, *app.window), "");
    }

    void buildingAPanelMovesNoOther()
    {
        OpenWindow app;
        app.window->resize(1000, 560);
        openOneOfEach(app);
        app.panel("VS-808");
        QScrollBar *bar = find<ui::PanelList>(front())->verticalScrollBar();
        const int length = bar->maximum();
        QVERIFY(!app.window->findChild<QWidget *>("panel:K8090"));
        bar->setValue(length);
        app.panel("K8090");
        QCOMPARE(bar->maximum(), length);
    }

    void aClickRightAfterAnUnavoidableMoveIsIgnored()
    {
        Venue app;
        app.clickCell("hall", 3, 1, Mouse::Press);
        VERIFY_OK(app.edit([](RackConfig &config) {
            config.remove("hall");
            return Result<>();
        }));
        QVERIFY(ui::MisclickGuard::areClicksSuspended(find<ui::PanelList>(front())));
        point(find(&app.relay(1), "on"), {9, 9}, Mouse::Release);
        point(find(&app.relay(1), "on"), {9, 9}, Mouse::HastyClick);
        app.catchUp();
        QVERIFY(!app.isBusy());
        QCOMPARE(app.hall.switchings() + app.power.switchings(), 0);
        app.clickRelay(1, "on");
        QTRY_COMPARE(app.relay(1).stateText(), "ON");
    }

    void aPresetThatPushesOthersDownHoldsClicksOff()
    {
        Venue app;
        app.files.write("presets/a.json",
                        presetText("Alarm", R"("power": {"relays": {"2": "on"}})"));
        app.seat().presets().refreshNow();
        QVERIFY(ui::MisclickGuard::areClicksSuspended(app.presets()->viewport()));
        QVERIFY(!ui::MisclickGuard::areClicksSuspended(app.panel("hall")));
    }

    void oneOfEachModelFitsTheScreen_data()
    {
        QTest::addColumn<QSize>("size");
        QTest::addColumn<int>("points");
        QTest::newRow("monitor") << QSize(1920, 1010) << 9;
        QTest::newRow("laptop") << QSize(1366, 700) << 9;
        QTest::newRow("laptop, larger font") << QSize(1366, 700) << 10;
    }

    void oneOfEachModelFitsTheScreen()
    {
        QFETCH(const QSize, size);
        QFETCH(const int, points);
        const auto restore =
            qScopeGuard([font = QApplication::font()] { QApplication::setFont(font); });
        QApplication::setFont(QFont(QApplication::font().family(), points));
        OpenWindow app;
        app.window->resize(size);
        openOneOfEach(app);
        for (const Model &model : firstModels())
            app.panel(model.name);
        QCOMPARE(find<ui::PanelList>(front())->verticalScrollBar()->maximum(), 0);
    }

    void theDensityGoesByTheSizeUnlessItIsChosen()
    {
        Venue app;
        const auto rowHeight = [&app] { return app.grid("hall").rowHeight(0); };
        app.window->resize(1366, 700);
        QTRY_VERIFY(rowHeight() < 30);
        app.window->setOperatorMode(true);
        QTRY_VERIFY(rowHeight() >= 44 && find(&app.relay(1), "on")->height() >= 44);
        app.window->setOperatorMode(false);
        app.window->resize(1920, 1010);
        QTRY_COMPARE(rowHeight(), 37);
        pick({"View", "Density", "Compact"});
        QTRY_VERIFY(rowHeight() < 30);
        pick({"View", "Density", "Comfortable"});
        app.window->resize(1366, 700);
        QTRY_COMPARE(app.window->width(), 1366);
        QCOMPARE(rowHeight(), 37);
    }

    void foldsAndOrderAreRemembered()
    {
        Venue app;
        app.clickRelay(1, "on");
        click(find(app.panel("power"), "fold"));
        QTRY_COMPARE(shown(app.panel("power"), "model"), "On: Amplifier");
        click(find(app.panel("power"), "deviceMenu"));
        pick({"Move Earlier"});

        const auto topOf = [&app](const QString &id) {
            return app.panel(id)->mapTo(app.window.get(), QPoint()).y();
        };
        app.window->session().release();
        app.window->session().open(app.files.path("rack.json"));
        QVERIFY(topOf("power") < topOf("hall") && topOf("hall") - topOf("power") < 60);

        auto *header = find<ui::PanelHeader>(app.panel("power"));
        point(header, {60, 15}, Mouse::Press);
        point(header, {60, 200}, Mouse::Hover);
        point(header, {60, 200}, Mouse::Release);
        QVERIFY(topOf("power") > topOf("hall"));
    }
};

RACKPANEL_SUITE(LayoutTest)
#include "layout_test.moc"
