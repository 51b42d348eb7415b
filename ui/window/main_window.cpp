#include "ui/window/main_window.h"

#include "core/files/storage.h"
#include "core/rack/demo.h"
#include "core/text.h"
#include "ui/monitor/activity_view.h"
#include "ui/monitor/traffic_view.h"
#include "ui/setup/device_dialog.h"
#include "ui/style/icons.h"
#include "ui/widgets/slip_guard.h"
#include "ui/window/desk_actions.h"
#include "ui/window/rack_files.h"
#include "ui/window/rack_view.h"
#include "ui/window/status_line.h"
#include "ui/window/welcome_page.h"

#include <QCoreApplication>
#include <QDir>
#include <QDockWidget>
#include <QStackedWidget>
#include <QStatusBar>
#include <QTimer>

namespace rackpanel::ui {

MainWindow::MainWindow(HeldRack::Handler handler, CardFinder::Source cards)
    : m_handler(std::move(handler)),
      m_cards(std::move(cards)),
      m_pages(new QStackedWidget),
      m_welcome(new WelcomePage),
      m_notices(new NoticeBoard),
      m_actions(new DeskActions(this))
{
    setAppearance(savedAppearance());
    new SlipGuard(this);
    setWindowIcon(applicationIcon());
    setContextMenuPolicy(Qt::NoContextMenu);
    m_pages->addWidget(m_welcome);
    setCentralWidget(new QWidget);
    auto *column = new QVBoxLayout(centralWidget());
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(m_pages, 1);
    column->addWidget(m_notices);
    m_activityDock = createDock("activity", tr("Activity"), Qt::CTRL | Qt::SHIFT | Qt::Key_A);
    m_trafficDock = createDock("traffic", tr("Traffic"), Qt::CTRL | Qt::SHIFT | Qt::Key_T);
    tabifyDockWidget(m_activityDock, m_trafficDock);
    createMenus();
    createToolBar();
    statusBar()->setSizeGripEnabled(false);

    connect(m_welcome, &WelcomePage::addRequested, this, &MainWindow::addDevice);
    connect(m_welcome, &WelcomePage::demoRequested, this, &MainWindow::openDemo);
    connect(m_welcome, &WelcomePage::openRequested, this, &MainWindow::askToOpen);
    connect(m_welcome, &WelcomePage::retryRequested, this,
            [this] { openRack(QString(m_failedPath)); });

    const auto settings = windowSettings();
    if (!restoreGeometry(settings->value("geometry").toByteArray()))
        resize(QSize(1200, 780).boundedTo(screen()->availableSize()));
    restoreState(settings->value("docks").toByteArray());
    refresh();
}

MainWindow::~MainWindow()
{
    release();
}

void MainWindow::openRack(const QString &path)
{
    if (rack() && QFileInfo(path) == QFileInfo(rack()->document().path()))
        return;
    if (rack() && rack()->isBusy()) {
        whenIdle([this, path] {
            if (rack()->isBusy())
                fail(path, tr("Commands are still under way. Try again when they have ended."));
            else
                openRack(path);
        });
        return;
    }
    const auto ifMissing = path == defaultRackPath() ? RackDocument::IfMissing::StartEmpty
                                                     : RackDocument::IfMissing::Fail;
    Result<std::unique_ptr<HeldRack>> held = HeldRack::open(path, ifMissing, m_handler);
    if (!held) {
        fail(path, held.error().text);
        return;
    }
    // The old rack lets go of its ports before the new one opens any.
    release();
    adopt(std::move(*held));
    if (path != demoRackPath())
        rememberRack(rack()->document().location().named);
}

void MainWindow::openDemo()
{
    const Result<QString> path = prepareDemoRack();
    path ? openRack(*path) : fail(demoRackPath(), path.error().text);
}

void MainWindow::fail(const QString &path, const QString &reason)
{
    m_failedPath = path;
    rack() ? m_notices->post({.lines = {reason}})
           : m_welcome->showFailure(reason, !m_operatorMode->isChecked());
}

void MainWindow::adopt(std::unique_ptr<HeldRack> held)
{
    m_held = std::move(held);
    m_desk = std::make_unique<Desk>(*rack());
    m_desk->setMayEdit(!m_operatorMode->isChecked());
    connect(m_desk.get(), &Desk::noticed, m_notices, &NoticeBoard::post);
    connect(m_desk.get(), &Desk::modeChanged, this, &MainWindow::refresh);
    connect(rack(), &Rack::configChanged, m_desk.get(), [this] { refresh(); });

    // First, so that the devices answer while the widgets are being made.
    m_held->start(HeldRack::Duty::Serve);

    m_view = new RackView(*m_desk);
    m_view->restoreState(windowSettings()->value("columns").toByteArray());
    m_pages->addWidget(m_view);
    new CardFinder(*m_desk, m_cards, m_view);
    m_activityDock->setWidget(new ActivityView(rack()->activity()));
    m_trafficDock->setWidget(new TrafficView(*m_desk));
    m_status = new StatusLine(*rack());
    statusBar()->addPermanentWidget(m_status);
    connect(m_status, &StatusLine::news, this,
            [this](const QString &text) { statusBar()->showMessage(text, 8000); });
    m_actions->setDesk(m_desk.get());
    refresh();
    m_pages->currentWidget()->setFocus();
}

void MainWindow::release()
{
    if (!m_held)
        return;
    dropFocus();
    if (m_view->isVisible())
        windowSettings()->setValue("columns", m_view->saveState());
    m_notices->clear();
    m_actions->setDesk(nullptr);
    delete m_activityDock->widget();
    delete m_trafficDock->widget();
    delete std::exchange(m_status, nullptr);
    delete std::exchange(m_view, nullptr);
    m_desk.reset();
    m_held.reset();
}

void MainWindow::dropFocus()
{
    if (QWidget *focused = focusWidget())
        focused->clearFocus();
}

void MainWindow::setOperatorMode(bool on)
{
    // Hiding a control would pass the focus on, perhaps to a relay's button.
    dropFocus();
    m_operatorMode->setChecked(on);
    if (m_desk)
        m_desk->setMayEdit(!on);
    // A notice may carry a button that edits.
    m_notices->post({});
    refresh();
}

void MainWindow::refresh()
{
    const bool mayEdit = !m_operatorMode->isChecked();
    for (QAction *action : std::as_const(m_editing))
        action->setVisible(mayEdit);
    for (QAction *action : std::as_const(m_needRack))
        action->setEnabled(rack() != nullptr);
    m_staging->setVisible(m_desk && m_desk->isTakeMode());
    m_simulated->setVisible(
        rack() && std::ranges::any_of(rack()->config().links, [](const LinkConfig &link) {
            return portKind(link.port) == PortKind::Simulated;
        }));
    if (!m_view)
        return;
    m_welcome->showEmptyRack(mayEdit);
    m_pages->setCurrentWidget(
        rack()->config().devices().isEmpty() ? static_cast<QWidget *>(m_welcome) : m_view);
    const QString &path = rack()->document().path();
    setWindowTitle(path == demoRackPath()
                       ? tr("Demo rack (simulated)")
                       : QDir::toNativeSeparators(path).replace(QDir::homePath() + '/', "~/"));
}

void MainWindow::addDevice()
{
    (new DeviceDialog(*m_desk, {}, m_view))->open();
}

void MainWindow::askToOpen()
{
    askFile(this, FileUse::Open, tr("Open Rack"),
            QFileInfo(recentRacks().value(0, defaultRackPath())).path(), "json",
            [this](const QString &path) { openRack(path); });
}

void MainWindow::askToCreate(bool copy)
{
    askFile(this, FileUse::Save, copy ? tr("Save Rack As") : tr("New Rack"),
            QDir::home().filePath("rack.json"), "json", [this, copy](const QString &path) {
                if (rack() && QFileInfo(path) == QFileInfo(rack()->document().path())) {
                    m_notices->post({.level = Notice::Level::Info,
                                     .lines = {tr("That is the open rack, which is saved as it is "
                                                  "edited. Choose another name.")}});
                } else if (const Result<> created =
                               createRackFile(path, copy ? rack()->config() : RackConfig());
                           !created) {
                    m_notices->post({.lines = {created.error().text}});
                } else {
                    const QStringList problems = copy ? copyPresets(*rack(), path) : QStringList();
                    openRack(path);
                    if (!problems.isEmpty())
                        m_notices->post({.lines = problems});
                }
            });
}

void MainWindow::whenIdle(const std::function<void()> &then)
{
    auto *wait = new QTimer(m_desk.get());
    wait->setSingleShot(true);
    rack()->setClosing(true);
    connect(rack(), &Rack::idle, wait, [wait] { wait->start(0); });
    connect(wait, &QTimer::timeout, this, [this, wait, then] {
        wait->deleteLater();
        rack()->setClosing(false);
        // Queued, since it may delete the desk and with it this timer.
        QMetaObject::invokeMethod(this, then, Qt::QueuedConnection);
    });
    wait->start(3s);
}

void MainWindow::closeEvent(QCloseEvent *event)
{
    dropFocus();
    if (rack() && rack()->isBusy() && m_closing != Closing::Ready) {
        event->ignore();
        if (m_closing == Closing::No)
            finishClosing();
        return;
    }
    const auto settings = windowSettings();
    settings->setValue("geometry", saveGeometry());
    settings->setValue("docks", saveState());
    if (m_view && m_view->isVisible())
        settings->setValue("columns", m_view->saveState());
}

void MainWindow::closeUnattended()
{
    const auto quit = [this] {
        m_closing = Closing::Ready;
        close();
        QCoreApplication::exit();
    };
    rack() && rack()->isBusy() ? whenIdle(quit) : quit();
}

void MainWindow::finishClosing()
{
    m_closing = Closing::Waiting;
    statusBar()->showMessage(tr("Finishing the commands under way…"));
    auto remarks = std::make_shared<QStringList>();
    const auto listening =
        connect(rack(), &Rack::finished, m_desk.get(), [this, remarks](const Report &report) {
            if (!report.failed().isEmpty())
                *remarks += report.remarks(rack()->config());
        });
    whenIdle([this, remarks, listening] {
        disconnect(listening);
        const auto closeNow = [this] {
            m_closing = Closing::Ready;
            close();
        };
        m_closing = Closing::No;
        if (rack()->isBusy())
            *remarks << tr(
                "Some commands have not been confirmed yet. Closing drops those that are unsent.");
        if (remarks->isEmpty())
            closeNow();
        else
            confirm(this, tr("Not Everything Was Confirmed"), remarks->mid(0, 8).join('\n'),
                    tr("Close Anyway"), closeNow);
    });
}

} // namespace rackpanel::ui
