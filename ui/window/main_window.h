#pragma once

#include "ui/setup/card_finder.h"
#include "ui/window/rack_session.h"

#include <QMainWindow>

class QStackedWidget;

namespace rackpanel::ui {

class RackView;
class StatusBar;
class WelcomePage;
class WindowMenus;

/// Shows one rack at a time. The rack's widgets are rebuilt when another rack is opened.
class MainWindow : public QMainWindow
{
    Q_OBJECT

public:
    explicit MainWindow(RackSession::Opener opener, CardFinder::Source cards = {});
    ~MainWindow() override;

    RackSession &session() { return m_session; }
    void setOperatorMode(bool on);

protected:
    void resizeEvent(QResizeEvent *event) override;
    void closeEvent(QCloseEvent *event) override;

private:
    QDockWidget *createDock(const QString &name, const QString &title, const QKeySequence &key);
    void buildParts();
    void deleteParts();
    void refresh();
    void takeFirstSize();
    /// The rack that the welcome page is about.
    QString welcomePath() const;
    void showFailure(const QString &path, const QString &reason);

    RackSession m_session;
    CardFinder::Source m_cards;
    QString m_failedPath;

    QStackedWidget *m_pages;
    WelcomePage *m_welcome;
    StatusBar *m_status;
    QDockWidget *m_activityDock;
    QDockWidget *m_trafficDock;
    WindowMenus *m_menus;
    RackView *m_view = nullptr;
};

} // namespace rackpanel::ui
