#include "core/base/text.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"
#include "tests/ui_support/open_window.h"
#include "ui/panels/panel_list.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QHeaderView>
#include <QScrollBar>
#include <QSignalSpy>
#include <QTreeWidget>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class LargeMatrixTest : public QObject
{
    Q_OBJECT

    struct HallCable
    {
        Cable cable;
    };

    /// The window on the one device "big", with a few labels.
    struct Hall : HallCable, OpenWindow
    {
        Hall(const QString &model, QSize size) : HallCable{Cable(model)}
        {
            window->resize(size);
            open(cable.link(
                QByteArray(R"({"id": "big", MODEL, "inputs": {"2": "Camera 1", "30": "Camera 2"},
                                          "outputs": {"3": "Foyer left", "31": "Foyer right"}})")
                    .replace("MODEL", modelJson(model))));
        }
    };

    static QString shownSections(const QHeaderView *header)
    {
        QStringList numbers;
        for (int section = 0; section < header->count(); ++section) {
            if (!header->isSectionHidden(section))
                numbers << num(section + 1);
        }
        return numbers.join(' ');
    }

private slots:
    void thirtyTwoSquareFitsALargeScreen()
    {
        const Hall app("Protocol 2000,size=32x32", {1920, 1010});
        const ui::CrosspointGrid &grid = app.grid("big");
        QCOMPARE(grid.verticalScrollBar()->maximum(), 0);
        QCOMPARE(grid.horizontalScrollBar()->maximum(), 0);
        QCOMPARE(find<ui::PanelList>(front())->verticalScrollBar()->maximum(), 0);
    }

    void theLargestScrollsUnderItsHeaders()
    {
        const Hall app("Protocol 2000,size=64x64", {1366, 700});
        ui::CrosspointGrid &grid = app.grid("big");
        QVERIFY(grid.columnWidth(0) >= 22 && grid.rowHeight(0) >= 18);
        QCOMPARE(find<ui::PanelList>(front())->verticalScrollBar()->maximum(), 0);
        const QPoint header = grid.horizontalHeader()->mapTo(front(), QPoint());
        grid.scrollTo(app.cell("big", 63, 64));
        QCOMPARE(grid.horizontalHeader()->mapTo(front(), QPoint()), header);

        const QSignalSpy changes(grid.model(), &QAbstractItemModel::dataChanged);
        app.clickCell("big", 63, 64);
        QTRY_COMPARE(app.cellState("big", 63, 64), "routed");
        QCOMPARE(app.cable.switcher().route(64), 63);
        QCOMPARE(grid.hovered(), app.cell("big", 63, 64));
        for (const QVariantList &change : changes)
            QCOMPARE(change.first().toModelIndex().row(), 63);
    }

    void findNarrowsRowsAndColumns()
    {
        const Hall app("Protocol 2000,size=32x32", {1366, 700});
        const ui::CrosspointGrid &grid = app.grid("big");
        press(Qt::CTRL | Qt::Key_F);
        type("foyer");
        QCOMPARE(shownSections(grid.verticalHeader()), "3 31");
        QCOMPARE(grid.horizontalHeader()->hiddenSectionCount(), 0);
        app.clickCell("big", 2, 31);
        QTRY_COMPARE(app.cable.switcher().route(31), 2);

        press(Qt::CTRL | Qt::Key_F);
        type("camera");
        QCOMPARE(shownSections(grid.horizontalHeader()), "2 30 33");
        QCOMPARE(grid.verticalHeader()->hiddenSectionCount(), 0);
        press(Qt::Key_Escape);
        QCOMPARE(grid.horizontalHeader()->hiddenSectionCount(), 0);
    }

    void aFingerThatScrollsRoutesNothing()
    {
        const Hall app("Protocol 2000,size=64x64", {1366, 700});
        const ui::CrosspointGrid &grid = app.grid("big");
        QWindow *window = app.window->windowHandle();
        const std::unique_ptr<QPointingDevice> screen(QTest::createTouchDevice());
        QPoint finger = grid.viewport()->mapTo(app.window.get(),
                                               grid.visualRect(app.cell("big", 3, 15)).center());
        QTest::touchEvent(window, screen.get()).press(0, finger);
        await(
            [&] {
                finger.ry() -= 2;
                QTest::touchEvent(window, screen.get()).move(0, finger);
                return grid.verticalScrollBar()->value() > 60;
            },
            "the grid to follow the finger");
        QTest::touchEvent(window, screen.get()).release(0, finger);
        app.catchUp();
        app.settle();
        QCOMPARE(app.cable.switchings(), 0);
    }

    void aPresetOfTheLargestIsSavedAndEdited()
    {
        const Hall app("Protocol 2000,size=64x64", {1366, 700});
        click("Save Current");
        dialog("Save");
        type("Start");
        click("Save");
        clickRow(app.presets(), "Start");
        pick({"Presets", "Edit"});
        auto *tree = find<QTreeWidget>(dialog("Edit Preset"));
        const QModelIndex value = tree->model()->index(63, 1, tree->model()->index(0, 0));
        tree->scrollTo(value);
        point(tree->viewport(), tree->visualRect(value).center());
        choose(find<QComboBox>(tree), "Camera 2");
        click("Save");
        clickRow(app.presets(), "Start", Mouse::DoubleClick);
        QTRY_COMPARE(app.cable.switcher().route(64), 30);
    }

    void spaceActsOnlyOnACellInView()
    {
        const Hall app("Protocol 2000,size=64x64", {1366, 700});
        ui::CrosspointGrid &grid = app.grid("big");
        app.clickCell("big", 1, 1);
        press(Qt::Key_Right);
        grid.scrollToBottom();
        press(Qt::Key_Space);
        app.catchUp();
        app.settle();
        QCOMPARE(app.cable.switcher().route(1), 1);
        press(Qt::Key_Space);
        QTRY_COMPARE(app.cable.switcher().route(1), 2);
    }

    void theButtonViewReachesEveryKey()
    {
        const Hall app("Protocol 2000,size=64x64", {800, 480});
        click("Routes");
        click(find(front(), "output64"));
        QWidget *key = find(front(), "input50");
        QVERIFY(key->width() >= 80 && key->height() >= 56);
        click(key);
        QTRY_COMPARE(app.cable.switcher().route(64), 50);
    }

    void signalsShowAndOffIsNotOffered()
    {
        const Cable cable("SWT3-41-H");
        OpenWindow app;
        app.open(cable.link(R"({"id": "desk", "model": "SWT3-41-H"})"));
        const QAbstractItemModel &cells = app.grid("desk").crosspoints();
        QCOMPARE(cells.columnCount(), 4);
        QCOMPARE(cells.headerData(1, Qt::Horizontal).toString(), "input 2: No signal");
        cable.switcher().setSignal(2, true);
        QTRY_COMPARE(cells.headerData(1, Qt::Horizontal).toString(), "input 2: Has a signal");

        app.window->resize(800, 480);
        click("Routes");
        VERIFY_HAS(find(front(), "input4")->accessibleName(), "no signal");
        QVERIFY(!front()->findChild<QWidget *>("input0"));
    }

    void theSimulatedFrontPanelFitsASmallScreen()
    {
        OpenWindow app;
        app.open(
            R"({"port": "sim", "devices": [{"id": "big", "model": "Protocol 2000", "size": "64x64"}]})");
        click(find(app.panel("big"), "frontPanel"));
        QWidget *front = find(app.window.get(), "front:big");
        QVERIFY(front->width() <= 800 && front->height() <= 480);
        click(find(front, "output64"));
        click(find(front, "input33"));
        QTRY_COMPARE(app.seat().device("big").reading(64).confirmed, 33);
    }
};

RACKPANEL_SUITE(LargeMatrixTest)

#include "large_matrix_test.moc"
