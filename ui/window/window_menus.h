#pragma once

#include <QObject>
#include <QSize>

class QAction;
class QMainWindow;
class QMenu;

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

    /// The size decides the view and the density, unless the user has chosen them.
    void setWindowSize(QSize size);
    void applyDensity();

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
    /// For now, whichever view is chosen.
    void showGrids();
    /// Adds a submenu of choices, of which one is stored under `key` by its index.
    void addChoices(QMenu *menu, const QString &key, const QStringList &names,
                    const std::function<void(int)> &apply);
    void askForName();
    /// Asks for a name, writes an empty rack there, and opens it.
    void askToCreate();

    QMainWindow &m_window;
    RackSession &m_session;
    EditActions *m_editActions;
    RackView *m_view = nullptr;
    QAction *m_addDevice = nullptr;
    QAction *m_operatorMode = nullptr;
    QAction *m_buttonView = nullptr;
    bool m_gridFits = true;
    bool m_isRoomy = true;
    /// 0 to go by the size, 1 for compact and 2 for comfortable.
    int m_chosenDensity = 0;
    /// Hidden in operator mode.
    QList<QAction *> m_editing;
    /// Disabled while no rack is open.
    QList<QAction *> m_needRack;
};

} // namespace rackpanel::ui
