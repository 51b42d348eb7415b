#pragma once

#include <QObject>

class QAction;
class QMainWindow;

namespace rackpanel::ui {

class EditActions;
class RackSession;
class RackView;

/// The menu bar, and which of its actions are on offer.
class WindowMenus : public QObject
{
    Q_OBJECT

public:
    /// `docks` are the toggle actions of the dock widgets.
    WindowMenus(QMainWindow &window, RackSession &session, const QList<QAction *> &docks);

    /// Null while no rack is open.
    void setView(RackView *view);
    /// False in operator mode.
    bool mayEdit() const;
    void setMayEdit(bool may);

    /// Whether the window is large enough for the grids. This decides the default view.
    void setGridFits(bool fits);

    QAction *buttonView() const { return m_buttonView; }
    QAction *addDevice() const { return m_addDevice; }
    const EditActions &editActions() const { return *m_editActions; }
    void askToOpen();

signals:
    void operatorModeAsked(bool on);

private:
    void createFileMenu();
    void createEditMenu();
    void createRackMenu();
    void createPresetMenu();
    void createViewMenu(const QList<QAction *> &docks);
    void createHelpMenu();
    /// The view choice is stored separately for small and large windows.
    QString viewKey() const { return m_gridFits ? "buttonsWhenLarge" : "buttonsWhenSmall"; }
    void showChosenView();
    /// Asks for a name, writes the rack or an empty one there, and opens it.
    void askToCreate(bool copy);

    QMainWindow &m_window;
    RackSession &m_session;
    EditActions *m_editActions;
    RackView *m_view = nullptr;
    QAction *m_addDevice = nullptr;
    QAction *m_operatorMode = nullptr;
    QAction *m_buttonView = nullptr;
    bool m_gridFits = true;
    /// Hidden in operator mode.
    QList<QAction *> m_editing;
    /// Disabled while no rack is open.
    QList<QAction *> m_needRack;
};

} // namespace rackpanel::ui
