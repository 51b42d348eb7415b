#include "ui/window/main_window.h"

#include "core/config/demo.h"
#include "ui/controller/settings.h"
#include "ui/help/manual.h"
#include "ui/monitor/activity_view.h"
#include "ui/monitor/traffic_view.h"
#include "ui/statusbar/status_bar.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/window/grid_view.h"
#include "ui/window/rack_view.h"
#include "ui/window/tool_bar.h"
#include "ui/window/version_dialog.h"
#include "ui/window/welcome_page.h"
#include "ui/window/window_menus.h"

#include <QCloseEvent>
#include <QDir>
#include <QDockWidget>
#include <QScreen>
#include <QStackedWidget>

namespace rackpanel::ui {

MainWindow::MainWindow(RackSession::Opener opener, CardFinder::Source cards)
    : m_session(std::move(opener), this), m_cards(std::move(cards))
{
    setAppearance(savedAppearance());
    new MisclickGuard(this);
    setWindowIcon(applicationIcon());
    setContextMenuPolicy(Qt::NoContextMenu);
    m_pages = new QStackedWidget;
    m_welcome = new WelcomePage;
    setStatusBar(m_status = new StatusBar);
    m_pages->addWidget(m_welcome);
    setCentralWidget(m_pages);
    setMinimumSize(640, 400);
    m_activityDock = createDock("activity", tr("Activity"), Qt::CTRL | Qt::SHIFT | Qt::Key_A);
    m_trafficDock = createDock("traffic", tr("Traffic"), Qt::CTRL | Qt::SHIFT | Qt::Key_T);
    tabifyDockWidget(m_activityDock, m_trafficDock);
    m_activityDock->toggleViewAction()->setIcon(icon("activity"));
    m_menus = new WindowMenus(
        *this, m_session, {m_activityDock->toggleViewAction(), m_trafficDock->toggleViewAction()});
    addToolBar(new ToolBar(m_session, *m_menus, m_activityDock->toggleViewAction(), this));

    connect(&m_session, &RackSession::opened, this, &MainWindow::buildParts);
    connect(&m_session, &RackSession::releasing, this, &MainWindow::deleteParts);
    connect(&m_session, &RackSession::failed, this, &MainWindow::showFailure);
    connect(&m_session, &RackSession::noticed, &m_status->notices(), &NoticeBoard::post);
    connect(m_menus, &WindowMenus::operatorModeAsked, this, &MainWindow::setOperatorMode);
    connect(m_welcome, &WelcomePage::addRequested, m_menus->addDevice(), &QAction::trigger);
    connect(m_welcome, &WelcomePage::demoRequested, &m_session, &RackSession::openDemo);
    connect(m_welcome, &WelcomePage::openRequested, m_menus, &WindowMenus::askToOpen);
    connect(m_welcome, &WelcomePage::retryRequested, this,
            [this] { m_session.open(QString(m_failedPath)); });
    connect(m_welcome, &WelcomePage::versionsRequested, this,
            [this] { offerVersions(m_session, welcomePath(), this); });

    const auto settings = windowSettings();
    if (!restoreGeometry(settings->value("geometry").toByteArray()))
        takeFirstSize();
    restoreState(settings->value("docks").toByteArray());
}

MainWindow::~MainWindow()
{
    m_session.release();
    closeManual();
}

void MainWindow::takeFirstSize()
{
    constexpr QSize titleBar(0, 32);
    const QSize room = screen()->availableSize() - titleBar;
    resize(GridView::comfortableWindow.grownBy({20, 20, 20, 40}).boundedTo(room));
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

QString MainWindow::welcomePath() const
{
    return m_session.seat() ? m_session.seat()->path().named : m_failedPath;
}

void MainWindow::showFailure(const QString &path, const QString &reason)
{
    m_failedPath = path;
    if (m_session.seat())
        m_status->notices().post({.lines = {reason}});
    else
        m_welcome->showFailure(reason, m_menus->mayEdit(), hasVersions(path));
}

void MainWindow::buildParts()
{
    WindowController &controller = *m_session.controller();
    controller.setMayEdit(m_menus->mayEdit());
    m_menus->applyDensity();
    m_view = new RackView(controller);
    m_view->grids().restoreState(windowSettings()->value("columns").toByteArray());
    m_pages->addWidget(m_view);
    new CardFinder(controller, m_cards, m_view);
    m_activityDock->setWidget(new ActivityView(controller));
    m_trafficDock->setWidget(new TrafficView(controller));
    m_status->setController(&controller);
    connect(&controller.seat(), &Seat::configChanged, m_view, [this] { refresh(); });
    connect(&controller, &WindowController::situationChanged, &m_status->notices(),
            &NoticeBoard::review);
    m_menus->setView(m_view);
    refresh();
    m_pages->currentWidget()->setFocus();
}

void MainWindow::deleteParts()
{
    // This also saves a label that is being typed.
    dropFocusWithin(this);
    if (m_view->grids().widget(0)->isVisible())
        windowSettings()->setValue("columns", m_view->grids().saveState());
    m_status->notices().clear();
    m_menus->setView(nullptr);
    delete m_activityDock->widget();
    delete m_trafficDock->widget();
    m_status->setController(nullptr);
    delete std::exchange(m_view, nullptr);
}

void MainWindow::setOperatorMode(bool on)
{
    // Hiding a control would pass the focus on, perhaps to a relay's button.
    dropFocusWithin(this);
    m_menus->setMayEdit(!on);
    if (WindowController *controller = m_session.controller())
        controller->setMayEdit(!on);
    // Withdraw the current notice, since its button may edit the rack.
    m_status->notices().post({});
    refresh();
}

void MainWindow::refresh()
{
    if (!m_view)
        return;
    const Seat &seat = *m_session.seat();
    const bool isEmpty = seat.config().devices().isEmpty();
    m_welcome->showEmptyRack(m_menus->mayEdit(), isEmpty && hasVersions(welcomePath()));
    m_pages->setCurrentWidget(isEmpty ? static_cast<QWidget *>(m_welcome) : m_view);
    const QString &path = seat.path().named;
    const QString name = printable(seat.config().name);
    setWindowTitle(!name.isEmpty() ? name
                   : path == demoRackPath()
                       ? tr("Demo rack (simulated)")
                       : QDir::toNativeSeparators(path).replace(QDir::homePath() + '/', "~/"));
}

void MainWindow::resizeEvent(QResizeEvent *event)
{
    QMainWindow::resizeEvent(event);
    m_menus->setWindowSize(size());
}

void MainWindow::closeEvent(QCloseEvent *event)
{
    // This also saves a label that is being typed.
    dropFocusWithin(this);
    if (!m_session.mayClose()) {
        event->ignore();
        return;
    }
    const auto settings = windowSettings();
    settings->setValue("geometry", saveGeometry());
    settings->setValue("docks", saveState());
    if (m_view && m_view->grids().widget(0)->isVisible())
        settings->setValue("columns", m_view->grids().saveState());
}

} // namespace rackpanel::ui
