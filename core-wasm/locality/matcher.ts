// A Pike VM. It follows all ways of matching at once, in the order in which a backtracking matcher would try
// them, and drops a way that reaches a state after a better one. So its time is linear in the host's length.
//
// A state is a step and one flag, `isEmpty`: whether no character was taken since the latest `Enter`. One flag
// serves nested repeats, as an inner iteration ends only after a character, which counts for the outer ones too.

import { CharCode, isDigit, isLetter } from "../values/characters";
import { Anchor } from "./pattern-tree";
import { Action, startSlot, Step, UNSET } from "./program";
import { Threads } from "./threads";

/** What is left to do after the way that is being followed. */
const enum Pending {
  Branch,
  RestoreSlot,
}

function isInWord(host: string, position: i32): bool {
  const code = host.charCodeAt(position);
  return isLetter(code) || isDigit(code) || code == CharCode.Underscore;
}

function holds(anchor: Anchor, host: string, position: i32): bool {
  if (anchor == Anchor.Start) return position == 0;
  if (anchor == Anchor.End) return position == host.length;
  const isBoundary = isInWord(host, position - 1) != isInWord(host, position);
  return isBoundary == (anchor == Anchor.WordBoundary);
}

/** It keeps its buffers between characters and hosts, as nothing is collected during a call. */
export class Matcher {
  private host: string = "";
  private position: i32 = 0;
  private threads: Threads;
  private spareThreads: Threads;
  /** Those of the way that is being followed. */
  private slots: StaticArray<i32>;
  /** For each state, the latest position at which it was reached. */
  private reachedAt: StaticArray<i32>;
  /** A stack of our own, as a long program would overflow the host's. */
  private pending: i32[] = [];

  constructor(
    private steps: Step[],
    groupCount: i32,
  ) {
    const slotCount = startSlot(groupCount);
    this.threads = new Threads(steps.length, slotCount);
    this.spareThreads = new Threads(steps.length, slotCount);
    this.slots = new StaticArray<i32>(slotCount);
    this.reachedAt = new StaticArray<i32>(2 * steps.length);
  }

  /** The slots of the first match, or null. */
  find(host: string): StaticArray<i32> | null {
    this.host = host;
    this.position = 0;
    this.threads.length = 0;
    this.reachedAt.fill(UNSET);
    const best = new StaticArray<i32>(this.slots.length);
    let isFound = false;
    while (this.position <= host.length) {
      if (!isFound) {
        this.slots.fill(UNSET);
        this.addThreadsFrom(0);
      }
      if (this.advance(best)) isFound = true;
    }
    return isFound ? best : null;
  }

  /** Moves the threads over one character. One that has matched fills `best`, and ends those that are worse. */
  private advance(best: StaticArray<i32>): bool {
    const waiting = this.threads;
    this.threads = this.spareThreads;
    this.threads.length = 0;
    this.spareThreads = waiting;
    const code = this.host.charCodeAt(this.position++);
    for (let thread = 0; thread < waiting.length; thread++) {
      const index = waiting.stepOf(thread);
      const step = this.steps[index];
      if (step.action == Action.Match) {
        waiting.copySlots(thread, best);
        return true;
      }
      if (code < 0 || !step.set!.has(code)) continue;
      waiting.copySlots(thread, this.slots);
      this.addThreadsFrom(index + 1);
    }
    return false;
  }

  /** Adds a thread at each `Consume` or `Match` that `index` leads to without taking a character. */
  private addThreadsFrom(index: i32): void {
    const pending = this.pending;
    this.follow(index, false);
    while (pending.length > 0) {
      const kind = pending.pop();
      const target = pending.pop();
      const value = pending.pop();
      if (kind == Pending.RestoreSlot) this.slots[target] = value;
      else this.follow(target, value != 0);
    }
  }

  /** Follows the best way from `index` until it waits or fails, and leaves the others pending. */
  private follow(index: i32, isEmpty: bool): void {
    while (this.claim(index, isEmpty)) {
      const step = this.steps[index++];
      switch (step.action) {
        case Action.Assert:
          if (!holds(step.first, this.host, this.position)) return;
          break;
        case Action.Jump:
          index = step.first;
          break;
        case Action.Fork:
          this.defer(Pending.Branch, step.second, isEmpty ? 1 : 0);
          index = step.first;
          break;
        case Action.Save:
          this.setSlot(step.first, this.position);
          break;
        case Action.Clear:
          for (let slot = step.first; slot < step.second; slot++) this.setSlot(slot, UNSET);
          break;
        case Action.Enter:
          isEmpty = true;
          break;
        case Action.Leave:
          if (isEmpty) return;
          break;
        default:
          this.threads.add(index - 1, this.slots);
          return;
      }
    }
  }

  /** False if a better way has reached this state here. */
  private claim(index: i32, isEmpty: bool): bool {
    // Where a thread waits the flag no longer matters, so each step has at most one thread.
    const action = this.steps[index].action;
    const waits = action == Action.Consume || action == Action.Match;
    const state = 2 * index + (isEmpty && !waits ? 1 : 0);
    if (this.reachedAt[state] == this.position) return false;
    this.reachedAt[state] = this.position;
    return true;
  }

  private setSlot(slot: i32, value: i32): void {
    if (this.slots[slot] == value) return;
    this.defer(Pending.RestoreSlot, slot, this.slots[slot]);
    this.slots[slot] = value;
  }

  private defer(kind: Pending, target: i32, value: i32): void {
    this.pending.push(value);
    this.pending.push(target);
    this.pending.push(kind);
  }
}
