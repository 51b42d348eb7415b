#pragma once

#include "core/remote/held_rack.h"
#include "ui/setup/card_finder.h"

#include <QMainWindow>

class QStackedWidget;

namespace rackpanel::ui {

class DeskActions;
class RackView;
class StatusLine;
class WelcomePage;

/// The window. It holds one rack at a time, and replaces the parts that show it with the rack.
class MainWindow : public QMainWindow
{
    Q_OBJECT

public:
    /// `handler` carries out rackctl's calls.
    explicit MainWindow(HeldRack::Handler handler, CardFinder::Source cards = {});
    ~MainWindow() override;

    /// If it fails, the rack that was open stays open. The default rack need not exist yet.
    void openRack(const QString &path);
    void openDemo();
    void setOperatorMode(bool on);
    /// Closes once the commands under way have had their time, and asks nothing.
    void closeUnattended();

    /// Null while no rack is open.
    Rack *rack() const { return m_held ? &m_held->rack() : nullptr; }

protected:
    void closeEvent(QCloseEvent *event) override;

private:
    // In main_window_menus.cpp.
    void createMenus();
    void createFileMenu();
    void createRackMenu();
    void createViewMenu();
    void createHelpMenu();
    void createToolBar();
    QDockWidget *createDock(const QString &name, const QString &title, const QKeySequence &key);

    void adopt(std::unique_ptr<HeldRack> held);
    void release();
    void refresh();
    /// That also saves a label that is being typed.
    void dropFocus();
    void fail(const QString &path, const QString &reason);
    /// Runs `then` once the commands under way have ended, or have had their time.
    void whenIdle(const std::function<void()> &then);
    void finishClosing();
    void addDevice();
    void askToOpen();
    /// Asks for a name, writes the rack or an empty one there, and opens it.
    void askToCreate(bool copy);

    HeldRack::Handler m_handler;
    CardFinder::Source m_cards;
    std::unique_ptr<HeldRack> m_held;
    std::unique_ptr<Desk> m_desk;
    QString m_failedPath;
    enum class Closing { No, Waiting, Ready } m_closing = Closing::No;

    QStackedWidget *m_pages;
    WelcomePage *m_welcome;
    NoticeBoard *m_notices;
    DeskActions *m_actions;
    RackView *m_view = nullptr;
    StatusLine *m_status = nullptr;
    QDockWidget *m_activityDock = nullptr;
    QDockWidget *m_trafficDock = nullptr;
    QAction *m_addDevice = nullptr;
    QAction *m_operatorMode = nullptr;
    /// The toolbar's badges.
    QAction *m_staging = nullptr;
    QAction *m_simulated = nullptr;
    /// Hidden in operator mode.
    QList<QAction *> m_editing;
    /// Disabled while no rack is open.
    QList<QAction *> m_needRack;
};

} // namespace rackpanel::ui
