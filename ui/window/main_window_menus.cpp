#include "core/files/storage.h"
#include "ui/panels/device_menu.h"
#include "ui/presets/preset_pane.h"
#include "ui/setup/hub_dialog.h"
#include "ui/setup/label_transfer.h"
#include "ui/style/icons.h"
#include "ui/widgets/plain_text.h"
#include "ui/window/desk_actions.h"
#include "ui/window/help.h"
#include "ui/window/main_window.h"
#include "ui/window/rack_files.h"
#include "ui/window/rack_view.h"

#include <QActionGroup>
#include <QDockWidget>
#include <QMenuBar>
#include <QToolBar>

namespace rackpanel::ui {

void MainWindow::createMenus()
{
    createFileMenu();

    QMenu *edit = menuBar()->addMenu(tr("&Edit"));
    edit->addActions({m_actions->undo, m_actions->redo});
    edit->addSeparator();
    edit->addActions({m_actions->takeMode, m_actions->take, m_actions->cancel});
    edit->addSeparator();
    m_needRack << edit->addAction(icon("search"), tr("&Find"), QKeySequence::Find, this,
                                  [this] { m_view->focusFilter(); });

    createRackMenu();

    QMenu *presets = menuBar()->addMenu(tr("&Presets"));
    connect(presets, &QMenu::aboutToShow, this, [this, presets] {
        presets->clear();
        m_view->presets().fillMenu(*presets);
    });
    // The menu is made when it opens, so its shortcut needs an action that is always there.
    QAction *save = addAction(tr("Save Current"), QKeySequence::Save, this,
                              [this] { m_view->presets().saveCurrent(); });
    m_needRack << presets->menuAction() << save;
    m_editing << save;

    createViewMenu();
    createHelpMenu();
    for (QMenu *menu : menuBar()->findChildren<QMenu *>(Qt::FindDirectChildrenOnly))
        menu->setToolTipsVisible(menu == presets);
}

void MainWindow::createFileMenu()
{
    QMenu *file = menuBar()->addMenu(tr("&File"));
    file->addAction(tr("&New Rack…"), QKeySequence::New, this, [this] { askToCreate(false); });
    file->addAction(tr("&Open Rack…"), QKeySequence::Open, this, &MainWindow::askToOpen);
    QMenu *recent = file->addMenu(tr("Open &Recent"));
    connect(recent, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        QStringList paths = recentRacks() << defaultRackPath();
        paths.removeDuplicates();
        for (const QString &path : std::as_const(paths))
            recent->addAction(menuText(path), this, [this, path] { openRack(path); });
    });
    file->addAction(tr("Open the &Demo Rack"), this, &MainWindow::openDemo);
    m_needRack << file->addAction(tr("Save Rack &As…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S, this,
                                  [this] { askToCreate(true); });
    file->addSeparator();
    m_needRack << file->addAction(tr("&Import Labels…"), this,
                                  [this] { importLabels(*m_desk, m_view); });
    m_needRack << file->addAction(tr("&Export Labels…"), this,
                                  [this] { exportLabels(*m_desk, m_view); });
    file->addSeparator();
    m_editing << file->actions();
    file->addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close);
}

void MainWindow::createRackMenu()
{
    QMenu *menu = menuBar()->addMenu(tr("&Rack"));
    m_addDevice = menu->addAction(icon("add"), tr("&Add Device…"), Qt::CTRL | Qt::Key_D, this,
                                  &MainWindow::addDevice);
    QMenu *device = menu->addMenu(tr("Selected &Device"));
    connect(device, &QMenu::aboutToShow, this, [this, device] {
        device->clear();
        fillDeviceMenu(*device, *m_desk, m_view->currentDevice(), m_view);
        if (device->isEmpty())
            device->addAction(tr("Select a device in the list first"))->setEnabled(false);
    });
    menu->addSeparator();
    menu->addAction(tr("&Videohub Server…"), this,
                    [this] { (new HubDialog(*m_desk, m_held->hub(), m_view))->open(); });
    m_editing << menu->menuAction() << menu->actions();
    m_needRack << menu->actions();
}

void MainWindow::createViewMenu()
{
    QMenu *view = menuBar()->addMenu(tr("&View"));
    view->addActions({m_activityDock->toggleViewAction(), m_trafficDock->toggleViewAction()});
    m_needRack << view->addAction(tr("&Next Pane"), Qt::Key_F6, this,
                                  [this] { m_view->focusNextPart(); });
    view->addSeparator();
    m_operatorMode = view->addAction(tr("&Operator Mode"), Qt::CTRL | Qt::SHIFT | Qt::Key_O, this,
                                     &MainWindow::setOperatorMode);
    m_operatorMode->setCheckable(true);
    view->addAction(tr("&Full Screen"), Qt::Key_F11, this,
                    [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });

    QMenu *appearances = view->addMenu(tr("A&ppearance"));
    auto *group = new QActionGroup(this);
    const int chosen = static_cast<int>(savedAppearance());
    for (const QString &name : {tr("As the &Desktop"), tr("&Light"), tr("Dar&k")}) {
        const int index = static_cast<int>(group->actions().size());
        QAction *action = group->addAction(appearances->addAction(name, this, [index] {
            setAppearance(static_cast<Appearance>(index));
            windowSettings()->setValue("appearance", index);
        }));
        action->setCheckable(true);
        action->setChecked(index == chosen);
    }
}

void MainWindow::createHelpMenu()
{
    QMenu *help = menuBar()->addMenu(tr("&Help"));
    help->addAction(tr("&Keys and Marks"), Qt::Key_F1, this, [this] { showKeysAndMarks(this); });
    help->addAction(tr("&About Rackpanel"), this, [this] { showAbout(this); });
}

void MainWindow::createToolBar()
{
    QToolBar *bar = addToolBar(tr("Tools"));
    bar->setObjectName("tools");
    bar->setMovable(false);
    bar->setIconSize({20, 20});
    bar->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    bar->addAction(m_addDevice);
    m_editing << bar->addSeparator();
    bar->addActions({m_actions->undo, m_actions->redo});
    bar->addSeparator();
    bar->addActions({m_actions->takeMode, m_actions->take, m_actions->cancel});
    // Wide enough for a count, so that Cancel does not move as changes are staged.
    bar->widgetForAction(m_actions->take)
        ->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Take 000")) + 40);
    const auto addBadge = [bar](const QString &name, const QString &text) {
        auto *badge = new PlainLabel(text, &Theme::staged, PlainLabel::Overflow::Elide);
        badge->setObjectName(name);
        badge->setFont(scaled(bar->font(), 0.9, QFont::Bold));
        badge->setContentsMargins(12, 0, 12, 0);
        return bar->addWidget(badge);
    };
    m_staging = addBadge("staging", tr("CLICKS WAIT FOR TAKE"));

    auto *spring = new QWidget;
    spring->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bar->addWidget(spring);
    m_simulated = addBadge("simulated", tr("SIMULATED DEVICES"));
    m_activityDock->toggleViewAction()->setIcon(icon("activity"));
    bar->addAction(m_activityDock->toggleViewAction());
    for (QAction *action : bar->actions()) {
        if (!action->isSeparator())
            bar->widgetForAction(action)->setMinimumHeight(34);
    }
}

QDockWidget *MainWindow::createDock(const QString &name, const QString &title,
                                    const QKeySequence &key)
{
    auto *dock = new QDockWidget(title, this);
    dock->setObjectName(name);
    dock->setFeatures(QDockWidget::DockWidgetClosable);
    dock->toggleViewAction()->setShortcut(key);
    connect(dock->toggleViewAction(), &QAction::triggered, dock, &QWidget::raise);
    addDockWidget(Qt::BottomDockWidgetArea, dock);
    dock->hide();
    return dock;
}

} // namespace rackpanel::ui
