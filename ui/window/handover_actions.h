#pragma once

class QWidget;

/// The File menu's commands that hand a room over. All but restoring need an open rack.
namespace rackpanel::ui {

class RackSession;

void askToBackUp(RackSession &session, QWidget *window);
void askToRestore(RackSession &session, QWidget *window);
void askForNewRoom(RackSession &session, QWidget *window);
void askForSheet(RackSession &session, QWidget *window);

} // namespace rackpanel::ui
