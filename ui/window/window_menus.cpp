#include "ui/window/window_menus.h"

#include "core/storage/storage.h"
#include "ui/automation/schedule_dialog.h"
#include "ui/controller/settings.h"
#include "ui/help/about.h"
#include "ui/help/legend.h"
#include "ui/help/manual.h"
#include "ui/panels/device_menu.h"
#include "ui/presets/preset_pane.h"
#include "ui/setup/background_service.h"
#include "ui/setup/device_dialog.h"
#include "ui/setup/hub_dialog.h"
#include "ui/setup/label_transfer.h"
#include "ui/setup/mqtt_dialog.h"
#include "ui/setup/web_dialog.h"
#include "ui/style/icons.h"
#include "ui/widgets/plain_text.h"
#include "ui/window/edit_actions.h"
#include "ui/window/grid_view.h"
#include "ui/window/handover_actions.h"
#include "ui/window/rack_session.h"
#include "ui/window/rack_view.h"
#include "ui/window/version_dialog.h"

#include <QActionGroup>
#include <QDir>
#include <QInputDevice>
#include <QMainWindow>
#include <QMenuBar>

namespace rackpanel::ui {

WindowMenus::WindowMenus(QMainWindow &window, RackSession &session, const QList<QAction *> &docks)
    : QObject(&window),
      m_window(window),
      m_session(session),
      m_editActions(new EditActions(&window))
{
    createFileMenu();
    createEditMenu();
    createRackMenu();
    createPresetMenu();
    createViewMenu(docks);
    createHelpMenu();
    setView(nullptr);
}

void WindowMenus::setView(RackView *view)
{
    m_view = view;
    m_editActions->setController(view ? m_session.controller() : nullptr);
    for (QAction *action : std::as_const(m_needRack))
        action->setEnabled(view != nullptr);
    if (view)
        connect(m_session.controller(), &WindowController::benchAsked, view,
                [this](const QString &id) {
                    id.isEmpty() ? showChosenView() : showGrids();
                    m_view->grids().select(id);
                });
    showChosenView();
}

void WindowMenus::setWindowSize(QSize size)
{
    const auto holds = [size](QSize least) { return size.expandedTo(least) == size; };
    m_isRoomy = holds(GridView::comfortableWindow);
    applyDensity();
    if (std::exchange(m_gridFits, holds(GridView::leastWindow)) != holds(GridView::leastWindow))
        showChosenView();
}

void WindowMenus::applyDensity()
{
    const bool hasTouchScreen =
        std::ranges::any_of(QInputDevice::devices(), [](const QInputDevice *device) {
            return device->type() == QInputDevice::DeviceType::TouchScreen;
        });
    const bool isCompact =
        m_chosenDensity == 0 ? !m_isRoomy && !hasTouchScreen : m_chosenDensity == 1;
    if (WindowController *controller = m_session.controller())
        controller->setDensity(isCompact ? Density::Compact : Density::Comfortable,
                               m_chosenDensity != 0);
}

void WindowMenus::showChosenView()
{
    m_buttonView->setChecked(windowSettings()->value(viewKey(), !m_gridFits).toBool());
    if (m_view)
        m_view->setShowsButtons(m_buttonView->isChecked());
}

void WindowMenus::showGrids()
{
    m_buttonView->setChecked(false);
    m_view->setShowsButtons(false);
}

bool WindowMenus::mayEdit() const
{
    return m_addDevice->isVisible();
}

void WindowMenus::setMayEdit(bool may)
{
    m_operatorMode->setChecked(!may);
    for (QAction *action : std::as_const(m_editing))
        action->setVisible(may);
}

void WindowMenus::askToOpen()
{
    askFile(&m_window, FileUse::Open, tr("Open Rack"),
            QFileInfo(recentRacks().value(0, defaultRackPath())).path(), "json",
            [this](const QString &path) { m_session.open(path); });
}

void WindowMenus::askToCreate()
{
    askFile(&m_window, FileUse::Save, tr("New Rack"), QDir::home().filePath("rack.json"), "json",
            [this](const QString &path) { m_session.create(path); });
}

void WindowMenus::askForName()
{
    auto *dialog = new EditDialog(tr("Name the Rack"), *m_session.controller(), m_view);
    const QLineEdit *field = dialog->addField(
        tr("The room's name, for this window's title, the page for phones and Home Assistant"),
        m_session.seat()->config().name);
    dialog->setEdit(tr("Save"), [field] {
        return ofRack([name = field->text().simplified()](RackConfig &config) {
            config.name = name;
            return Result<>();
        });
    });
    dialog->open();
}

void WindowMenus::addChoices(QMenu *menu, const QString &key, const QStringList &names,
                             const std::function<void(int)> &apply)
{
    auto *group = new QActionGroup(this);
    const int chosen = windowSettings()->value(key).toInt();
    for (int index = 0; index < names.size(); ++index) {
        QAction *action = group->addAction(menu->addAction(names[index], this, [key, apply, index] {
            windowSettings()->setValue(key, index);
            apply(index);
        }));
        action->setCheckable(true);
        action->setChecked(index == chosen);
    }
}

void WindowMenus::createFileMenu()
{
    QMenu *file = m_window.menuBar()->addMenu(tr("&File"));
    file->addAction(tr("&New Rack…"), QKeySequence::New, this, &WindowMenus::askToCreate);
    file->addAction(tr("&Open Rack…"), QKeySequence::Open, this, &WindowMenus::askToOpen);
    QMenu *recent = file->addMenu(tr("Open &Recent"));
    connect(recent, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        QStringList paths = recentRacks() << defaultRackPath();
        paths.removeDuplicates();
        for (const QString &path : std::as_const(paths))
            recent->addAction(menuText(path), this, [this, path] { m_session.open(path); });
    });
    file->addAction(tr("Open the &Demo Rack"), &m_session, &RackSession::openDemo);
    file->addSeparator();
    m_needRack << file->addAction(tr("&Back Up…"), this,
                                  [this] { askToBackUp(m_session, m_view); });
    file->addAction(tr("Res&tore…"), this, [this] { askToRestore(m_session, &m_window); });
    m_needRack << file->addAction(tr("New Room &from This One…"), this,
                                  [this] { askForNewRoom(m_session, &m_window); });
    m_needRack << file->addAction(tr("Room &Sheet…"), this,
                                  [this] { askForSheet(m_session, m_view); });
    m_needRack << file->addAction(tr("Earlier &Versions…"), this, [this] {
        offerVersions(m_session, m_session.seat()->path().named, m_view);
    });
    file->addSeparator();
    m_needRack << file->addAction(tr("&Import Labels…"), this,
                                  [this] { importLabels(*m_session.controller(), m_view); });
    m_needRack << file->addAction(tr("&Export Labels…"), this,
                                  [this] { exportLabels(*m_session.controller(), m_view); });
    file->addSeparator();
    m_editing << file->actions();
    file->addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, &m_window, &QWidget::close);
}

void WindowMenus::createEditMenu()
{
    QMenu *edit = m_window.menuBar()->addMenu(tr("&Edit"));
    edit->addActions({m_editActions->undo, m_editActions->redo});
    edit->addSeparator();
    edit->addActions({m_editActions->takeMode, m_editActions->take, m_editActions->cancel});
    edit->addSeparator();
    m_needRack << edit->addAction(icon("search"), tr("&Find"), QKeySequence::Find, this, [this] {
        showGrids();
        m_view->grids().focusFilter();
    });
}

void WindowMenus::createRackMenu()
{
    QMenu *menu = m_window.menuBar()->addMenu(tr("&Rack"));
    m_addDevice =
        menu->addAction(icon("add"), tr("&Add Device…"), Qt::CTRL | Qt::Key_D, this, [this] {
            (new DeviceDialog(*m_session.controller(), {}, m_view))->open();
        });
    QMenu *device = menu->addMenu(tr("Selected &Device"));
    connect(device, &QMenu::aboutToShow, this, [this, device] {
        device->clear();
        fillDeviceMenu(*device, *m_session.controller(), m_view->grids().currentDevice(), m_view);
        if (device->isEmpty())
            device->addAction(tr("Select a device in the list first"))->setEnabled(false);
    });
    menu->addAction(tr("&Name the Rack…"), this, &WindowMenus::askForName);
    menu->addSeparator();
    menu->addAction(tr("&Schedule…"), this,
                    [this] { (new ScheduleDialog(*m_session.controller(), m_view))->open(); });
    menu->addAction(tr("&Phones and Tablets…"), this,
                    [this] { (new WebDialog(*m_session.controller(), m_view))->open(); });
    menu->addAction(tr("&Videohub Server…"), this,
                    [this] { (new HubDialog(*m_session.controller(), m_view))->open(); });
    menu->addAction(tr("&MQTT and Home Assistant…"), this,
                    [this] { (new MqttDialog(*m_session.controller(), m_view))->open(); });
    QAction *background =
        menu->addAction(tr("Keep Running in the &Background"), this, [this](bool on) {
            setRunsInBackground(*m_session.controller(), on, m_view);
        });
    background->setCheckable(true);
    connect(menu, &QMenu::aboutToShow, this, [this, background] {
        background->setChecked(m_view && runsInBackground(*m_session.controller()));
    });
    m_editing << menu->menuAction() << menu->actions();
    m_needRack << menu->actions();
}

void WindowMenus::createPresetMenu()
{
    QMenu *presets = m_window.menuBar()->addMenu(tr("&Presets"));
    presets->setToolTipsVisible(true);
    connect(presets, &QMenu::aboutToShow, this, [this, presets] {
        presets->clear();
        m_view->grids().presets().fillMenu(*presets);
    });
    // The menu is made when it opens, so its shortcut needs an action that is always there.
    QAction *save = m_window.addAction(tr("Save Current"), QKeySequence::Save, this,
                                       [this] { m_view->grids().presets().saveCurrent(); });
    m_needRack << presets->menuAction() << save;
    m_editing << save;
}

void WindowMenus::createViewMenu(const QList<QAction *> &docks)
{
    QMenu *view = m_window.menuBar()->addMenu(tr("&View"));
    m_buttonView = view->addAction(icon("keys"), tr("&Buttons"), Qt::CTRL | Qt::Key_B, this,
                                   [this](bool buttons) {
                                       windowSettings()->setValue(viewKey(), buttons);
                                       showChosenView();
                                   });
    m_buttonView->setCheckable(true);
    m_buttonView->setToolTip(tr("Large buttons instead of the grids (Ctrl+B)"));
    m_needRack << m_buttonView;
    view->addActions(docks);
    m_needRack << view->addAction(tr("&Next Pane"), Qt::Key_F6, this,
                                  [this] { m_view->grids().focusNextPart(); });
    view->addSeparator();
    m_operatorMode = view->addAction(tr("&Operator Mode"), Qt::CTRL | Qt::SHIFT | Qt::Key_O, this,
                                     &WindowMenus::operatorModeAsked);
    m_operatorMode->setCheckable(true);
    view->addAction(tr("&Full Screen"), Qt::Key_F11, this, [this] {
        m_window.setWindowState(m_window.windowState() ^ Qt::WindowFullScreen);
    });

    addChoices(view->addMenu(tr("A&ppearance")), "appearance",
               {tr("As the &Desktop"), tr("&Light"), tr("Dar&k")},
               [](int index) { setAppearance(static_cast<Appearance>(index)); });
    m_chosenDensity = windowSettings()->value("density").toInt();
    addChoices(view->addMenu(tr("&Density")), "density",
               {tr("By the &Window's Size"), tr("&Compact"), tr("Com&fortable")},
               [this](int index) {
                   m_chosenDensity = index;
                   applyDensity();
               });
}

void WindowMenus::createHelpMenu()
{
    QMenu *help = m_window.menuBar()->addMenu(tr("&Help"));
    help->addAction(tr("&Manual"), Qt::Key_F1, this, [this] {
        const bool hasDevices = m_view && !m_session.seat()->config().devices().isEmpty();
        showManual(hasDevices ? "operating.md" : firstManualPage);
    });
    help->addAction(tr("&Getting Started"), this, [] { showManual(firstManualPage); });
    help->addAction(tr("&Keys and Marks"), Qt::SHIFT | Qt::Key_F1, this,
                    [this] { showLegend(m_window); });
    help->addAction(tr("&About Rackpanel"), this, [this] { showAbout(&m_window); });
}

} // namespace rackpanel::ui
