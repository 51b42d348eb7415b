#pragma once

/// Each prints its figures beside their baseline. docs/performance.md gives the methods.
namespace rackpanel::bench {

void recall();
void families();
void relays();
void pulse();
void steps();
void levels();
void links();
void click();
void matrix();
void windows();
void videohub();
void web();
void streams();
void mqtt();
void rooms();
void scale();
void library();
void edits();
void handover();
void activity();
void schedule();
void launch();
void idle();
void soak();

} // namespace rackpanel::bench
